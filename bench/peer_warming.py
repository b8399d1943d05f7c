"""warming.toml in FEniCSx's continuous elements, with a fixed step and one preconditioner:

    mpiexec -n 2 /usr/bin/python3 peer_warming.py MESH.msh DEGREE sdirk2|sdirk3|bdf2 STEP RTOL
"""
import sys

import ufl
from dolfinx import fem
from petsc4py import PETSc

from peer import simplices

file, degree, scheme, step, rtol = sys.argv[1], int(sys.argv[2]), sys.argv[3], float(sys.argv[4]), float(sys.argv[5])
domain = simplices(file)
x = ufl.SpatialCoordinate(domain)
chip = ufl.conditional(ufl.And(x[2] < 1e-9, ufl.And(abs(x[0] - 20) < 6, abs(x[1] - 20) < 6)), 1, 0)
space = fem.FunctionSpace(domain, ("Lagrange", degree))
u, v = ufl.TrialFunction(space), ufl.TestFunction(space)

# Each scheme solves (M / tau + A) u = b + M w / tau, for a w that combines earlier values.
G2, G3 = 1 - 0.5**0.5, 0.43586652150845899
TABLEAUS = {"sdirk2": [[G2], [1 - G2, G2]],
            "sdirk3": [[G3], [(1 - G3) / 2, G3], [-(6 * G3**2 - 16 * G3 + 1) / 4, (6 * G3**2 - 20 * G3 + 5) / 4, G3]]}
tau = step * (2 / 3 if scheme == "bdf2" else TABLEAUS[scheme][0][0])


def matrix(form):
    assembled = fem.petsc.assemble_matrix(fem.form(form))
    assembled.assemble()
    return assembled


mass = matrix(2.43e-3 * u * v * ufl.dx)
system = matrix(0.2 * ufl.dot(ufl.grad(u), ufl.grad(v)) * ufl.dx + 1e-4 * (1 - chip) * u * v * ufl.ds)
system.axpy(1 / tau, mass, PETSc.Mat.Structure.SAME_NONZERO_PATTERN)
weights = fem.petsc.assemble_vector(fem.form(chip / 144 * v * ufl.ds))
weights.ghostUpdate(addv=PETSc.InsertMode.ADD, mode=PETSc.ScatterMode.REVERSE)
PETSc.Options()["pc_hypre_boomeramg_strong_threshold"] = 0.5
solver = PETSc.KSP().create(domain.comm)
solver.setOperators(system)
solver.setType("cg")
solver.getPC().setType("hypre")
solver.setTolerances(rtol=rtol)
solver.setInitialGuessNonzero(True)
solver.setFromOptions()


def solve(w, guess):
    solver.solve(30 * weights + mass * w / tau, guess)
    return guess


def runge_kutta(now, trend):
    slopes = []
    for row in TABLEAUS[scheme]:
        w = sum((step * a * slope for a, slope in zip(row, slopes)), now)
        stage = solve(w, now + sum(row) * step * trend)
        slopes.append((stage - w) / tau)
        trend = (stage - now) / (sum(row) * step)
    return stage


now = system.createVecRight()
before, means = now.copy(), []
for count in range(1, round(60 / step) + 1):
    if scheme != "bdf2":
        following = runge_kutta(now, (now - before) / step)
    elif count > 1:
        following = solve((4 * now - before) / 3, 2 * now - before)
    else:
        # Two implicit Euler steps of tau, interpolated, start it with the same matrix.
        first = solve(now, now.copy())
        following = (first + solve(first, 2 * first)) / 2
    before, now = now, following
    if count % round(12 / step) == 0:
        means.append(weights.dot(now))
if domain.comm.rank == 0:
    print(f"{space.dofmap.index_map.size_global} unknowns, means: {' '.join(map(repr, means))}")
