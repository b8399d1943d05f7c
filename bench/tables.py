"""Times whole processes, from a saved mesh to the printed error. bench/run starts this."""
import csv
import json
import os
import re
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

WORK = Path("target/bench")
ROUNDS = 3
GEOMETRY = {"wave2d": "gmsh-scripts/square.geo", "wave3d": "bench/box.geo"}
STAGES = ["mesh", "check", "assemble", "solve", "measure"]
# The chip's mean rise in warming.toml every 12 s, from qtdg at degree 3 with a step of 2 s.
WARMING = [12.998, 16.875, 19.129, 20.442, 21.207]
# Open MPI stays on this machine, and may run as root in a container.
MPI = dict(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1", OMPI_MCA_btl="self,vader",
           OMPI_MCA_pml="ob1", OMPI_MCA_oob_tcp_if_include="lo", OPENBLAS_NUM_THREADS="1", PYTHONDONTWRITEBYTECODE="1")


class Setting(NamedTuple):
    """One side's choice: a kind of FEniCSx's elements or a space of qtdg, on a mesh of size 1 / n."""
    space: str
    n: float
    degree: int
    solver: str = "auto"


class Timing(NamedTuple):
    seconds: float
    gigabytes: float
    unknowns: int
    error: float
    summary: dict
    said: str


# Each workload: its case, the L2 error to reach, and the fastest settings that were found.
WORKLOADS = {
    "wave2d to 1.5e-8": ("wave2d", 1.5e-8, [
        Setting("discontinuous", 36, 10, "mumps"), Setting("continuous", 36, 10, "mumps"),
        Setting("quasi-trefftz", 26, 12), Setting("embedded-trefftz", 26, 12)]),
    "wave3d to 1e-5": ("wave3d", 1e-5, [
        Setting("discontinuous", 6, 7, "ilu"), Setting("continuous", 6, 7, "ilu"),
        Setting("quasi-trefftz", 6, 7), Setting("embedded-trefftz", 6, 7)]),
    "wave2d, n = 128, degree 4": ("wave2d", 3e-5, [
        Setting("discontinuous", 128, 4, "amg"), Setting("continuous", 128, 4, "mumps"),
        Setting("quasi-trefftz", 128, 4), Setting("embedded-trefftz", 128, 4)]),
}


def mesh(case, n, geometry=None):
    file = WORK / f"{case}-{n}.msh"
    if not file.exists():
        subprocess.run(["gmsh", "-3", geometry or GEOMETRY[case], "-setnumber", "h", repr(1 / n), "-bin", "-o", file],
                       check=True, stdout=subprocess.DEVNULL)
    return str(file)


def timed(command, ranks=1):
    """Memory is the peak of the largest process, times the number of ranks."""
    start = time.perf_counter()
    child = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, env=os.environ | MPI)
    said = child.stdout.read()
    _, status, usage = os.wait4(child.pid, 0)
    seconds = time.perf_counter() - start
    if status:
        sys.exit(f"{' '.join(command)} failed:\n{said}")
    error = re.search(r"Error: (?:L2|relative) ([\d.e+-]+)", said)
    unknowns = int(re.search(r"(\d+) unknowns", said)[1])
    return Timing(seconds, ranks * usage.ru_maxrss * 1024 / 1e9, unknowns, float(error[1]) if error else 0, {}, said)


def qtdg(case, **keys):
    overrides = [word for key, value in keys.items() for word in ("--set", f"{key.replace('_', '.')}={value}")]
    timing = timed(["bin/qtdg", "solve", case, "--out", str(WORK), *overrides])
    return timing._replace(summary=json.loads((WORK / f"{Path(case).stem}.json").read_text()))


def run(case, setting, **keys):
    file = mesh(case, setting.n)
    if setting.space.endswith("continuous"):
        ranks = os.cpu_count()
        return timed(["mpiexec", "-n", str(ranks), "--use-hwthread-cpus", sys.executable, "bench/peer.py", file,
                      setting.space, str(setting.degree), setting.solver], ranks)
    return qtdg(f"bench/{case}.toml", mesh_file=file, method_degree=setting.degree, method_space=setting.space,
                solver_kind=setting.solver, **keys)


def middle(timings):
    return sorted(timings, key=lambda timing: timing.seconds)[len(timings) // 2]


def header(*names):
    print("\n| " + " | ".join(names) + " |\n" + "|---" * len(names) + "|")


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def peers():
    header("workload", "method", "n", "degree", "solver", "unknowns", "L2 error", "seconds", "GB", "against DG", "against CG")
    stages = []
    for name, (case, bound, settings) in WORKLOADS.items():
        # The first round compiles FEniCSx's forms, and is not counted.
        rounds = [[run(case, setting) for setting in settings[1:]] for _ in range(1 + ROUNDS)][1:]
        # The discontinuous elements are slow, so they run once, after a tiny run for their forms.
        run(case, settings[0]._replace(n=2))
        timings = [run(case, settings[0])] + [middle(column) for column in zip(*rounds)]
        for setting, timing in zip(settings, timings):
            if not timing.error <= bound:
                sys.exit(f"{name}: {setting} reaches only {timing.error}")
            ratios = [f"{peer.seconds / timing.seconds:.1f}" if timing.summary else "" for peer in timings[:2]]
            row(name, setting.space if timing.summary else f"FEniCSx {setting.space}", setting.n, setting.degree,
                timing.summary["solver"]["kind"] if timing.summary else setting.solver, timing.unknowns,
                f"{timing.error:.2g}", f"{timing.seconds:.1f}", f"{timing.gigabytes:.2f}", *ratios)
            if timing.summary:
                stages.append((name, setting.space, timing))
    header("workload", "space", "start-up", *STAGES, "iterations")
    for name, space, timing in stages:
        seconds = timing.summary["seconds"]
        row(name, space, f"{timing.seconds - sum(seconds[stage] for stage in STAGES):.2f}",
            *(f"{seconds[stage]:.2f}" for stage in STAGES), timing.summary["solver"]["iterations"])


def sink():
    sink_table("heat sink", 1.5, 3, ROUNDS, True)


def million():
    # With all defaults, qtdg asks for 13 GB for this mesh, and it plans on 64% of the memory at most.
    roomy = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") > 21e9
    sink_table("heat sink on a million cells", 0.43, 2, 1, roomy)


def sink_table(title, size, peer_degree, count, with_defaults):
    """The chip's mean rise, to within 0.1% of 22.274."""
    header(title, "unknowns", "error", "seconds", "GB", "against CG", *STAGES, "write")
    file, ranks = mesh("sink", 1 / size, "bench/sink.geo"), os.cpu_count()

    def peer(on):
        return timed(["mpiexec", "-n", str(ranks), "--use-hwthread-cpus", sys.executable, "bench/peer_sink.py", on,
                      str(peer_degree)], ranks)

    runs = {
        f"FEniCSx continuous, degree {peer_degree}": lambda: peer(file),
        "qtdg, degree 2": lambda: qtdg("bench/sink.toml", mesh_file=file, method_degree=2, output_formats="[]",
                                       output_estimate="false"),
    }
    if with_defaults:
        runs["qtdg, all defaults"] = lambda: qtdg("bench/sink.toml", mesh_file=file, output_formats='["pos", "vtu"]')
    # This compiles FEniCSx's forms.
    peer(mesh("sink", 1 / 4, "bench/sink.geo"))
    rounds = [[start() for start in runs.values()] for _ in range(count)]
    timings = [middle(column) for column in zip(*rounds)]
    for name, timing in zip(runs, timings):
        error = abs(timing.summary["boundaries"]["chip"]["mean"] / 22.274 - 1) if timing.summary else timing.error
        if not error <= 1e-3:
            sys.exit(f"{name} reaches only {error}")
        ours = [f"{timings[0].seconds / timing.seconds:.1f}",
                *(f"{timing.summary['seconds'][stage]:.1f}" for stage in STAGES + ["write"])] if timing.summary else [""] * 7
        row(name, timing.unknowns, f"{error:.2g}", f"{timing.seconds:.1f}", f"{timing.gigabytes:.2f}", *ours)
    if with_defaults:
        print(f"\nThe two files of the last row take {sum((WORK / name).stat().st_size for name in ('sink.pos', 'sink.vtu')) / 1e9:.2f} GB.")


def warming():
    """The chip's mean rise at five times, each to within 0.1%."""
    header("heat sink warming up", "unknowns", "steps", "error", "seconds", "GB", "against CG")
    file, ranks = mesh("sink", 1 / 1.5, "bench/sink.geo"), os.cpu_count()

    def peer(on):
        timing = timed(["mpiexec", "-n", str(ranks), "--use-hwthread-cpus", sys.executable, "bench/peer_warming.py", on,
                        "3", "sdirk2", "3", "1e-4"], ranks)
        return timing, 20, [float(word) for word in re.search(r"means: (.*)", timing.said)[1].split()]

    def ours(**keys):
        timing = qtdg("bench/warming.toml", mesh_file=file, method_degree=2, output_formats="[]", **keys)
        with open(WORK / "warming-history.csv") as history:
            means = [float(line["boundaries.chip.mean"]) for line in csv.DictReader(history) if float(line["time"]) % 12 == 0]
        return timing, timing.summary["time"]["steps"], means[1:]

    # This compiles FEniCSx's forms.
    peer(mesh("sink", 1 / 12, "bench/sink.geo"))
    runs = {"FEniCSx continuous, degree 3, SDIRK2 with a step of 3 s": peer(file),
            "qtdg, degree 2, with a step of 4 s": ours(time_step=4),
            "qtdg, degree 2, with a tolerance of 0.01": ours(time_tolerance=0.01)}
    seconds = next(iter(runs.values()))[0].seconds
    for name, (timing, steps, means) in runs.items():
        error = max(abs(mean / true - 1) for mean, true in zip(means, WARMING, strict=True))
        if not error <= 1e-3:
            sys.exit(f"{name} reaches only {error}")
        row(name, timing.unknowns, steps, f"{error:.2g}", f"{timing.seconds:.1f}", f"{timing.gigabytes:.2f}",
            f"{seconds / timing.seconds:.1f}" if timing.summary else "")


def growth():
    header("case", "degree", "cells", "unknowns", "iterations", "seconds", "GB", "microseconds an unknown")
    for case, degree, sizes in ("wave2d", 4, (49, 155, 491)), ("wave3d", 3, (6, 13.5, 30.2)):
        for n in sizes:
            timing = run(case, Setting("quasi-trefftz", n, degree, "iterative"))
            row(case, degree, timing.summary["cells"], timing.unknowns, timing.summary["solver"]["iterations"],
                f"{timing.seconds:.1f}", f"{timing.gigabytes:.2f}", f"{1e6 * timing.seconds / timing.unknowns:.1f}")


def small():
    header("run", "seconds")
    file = mesh("segment", 8, "gmsh-scripts/segment.geo")
    row("the reactor sample, from a .msh", f"{median(qtdg('samples/reactor.toml', mesh_file=file).seconds for _ in range(7)):.2f}")
    start = time.perf_counter()
    subprocess.run(["bin/qtdg", "--help"], check=True, stdout=subprocess.DEVNULL)
    row("`--help`", f"{time.perf_counter() - start:.2f}")
    for case, setting in ("wave2d", Setting("quasi-trefftz", 128, 4)), ("wave3d", Setting("embedded-trefftz", 6, 7)):
        seconds = middle([run(case, setting, output_formats='["pos", "vtu"]') for _ in range(ROUNDS)]).summary["seconds"]
        for label, taken in ("assembling", "assemble"), ("solving", "solve"), ("writing .pos and .vtu", "write"):
            row(f"{case}, n = {setting.n}, degree {setting.degree}: {label}", f"{seconds[taken]:.2f}")


WORK.mkdir(parents=True, exist_ok=True)
for table in peers, sink, warming, million, growth, small:
    if table.__name__ in (sys.argv[1:] or [table.__name__]):
        table()
