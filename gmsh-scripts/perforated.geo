// The unit square with n by n small round holes. The mesh must be fine around each.
SetFactory("OpenCASCADE");
DefineConstant[ n = 10, radius = 0.025, h = 0.03 ];

Rectangle(1) = {0, 0, 0, 1, 1};
For k In {0 : n * n - 1}
  Disk(2 + k) = {(k % n + 0.5) / n, (Floor(k / n) + 0.5) / n, 0, radius};
EndFor
BooleanDifference{ Surface{1}; Delete; }{ Surface{2 : n * n + 1}; Delete; }
MeshSize{:} = h;
Mesh.MinimumCirclePoints = 24;

e = radius / 10;
Physical Surface("plate") = {1};
Physical Curve("left") = Curve In BoundingBox{-e, -e, -e, e, 1 + e, e};
Physical Curve("right") = Curve In BoundingBox{1 - e, -e, -e, 1 + e, 1 + e, e};
Physical Curve("holes") = Curve In BoundingBox{e, e, -e, 1 - e, 1 - e, e};
