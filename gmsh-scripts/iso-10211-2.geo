// The roof section of ISO 10211, case 2. Coordinates are in mm, and the mesh is in m.
DefineConstant[ h = 6e-3 ];

x[] = {0, 500, 500, 1.5, 1.5, 15, 15,   0,    0,    15,   500,  500,  0};
y[] = {0, 0,   1.5, 1.5, 35,  35, 36.5, 36.5, 41.5, 41.5, 41.5, 47.5, 47.5};
For k In {0:12}
  Point(k + 1) = {x[k] / 1000, y[k] / 1000, 0, x[k] < 20 ? h / 6 : h};
EndFor

from[] = {1, 2, 3, 4, 5, 6, 7, 8,  7, 10, 9,  3, 11, 11, 12, 13};
to[]   = {2, 3, 4, 5, 6, 7, 8, 1, 10,  9, 8, 11, 10, 12, 13,  9};
For k In {0:15}
  Line(k + 1) = {from[k], to[k]};
EndFor
Curve Loop(1) = {1:8};
Curve Loop(2) = {9, 10, 11, -7};
Curve Loop(3) = {12, 13, -9, -6, -5, -4, -3};
Curve Loop(4) = {14, 15, 16, -10, -13};
For k In {1:4}
  Plane Surface(k) = {k};
EndFor

Physical Surface("aluminium") = {1};
Physical Surface("wood") = {2};
Physical Surface("insulation") = {3};
Physical Surface("concrete") = {4};
Physical Curve("interior") = {1};
Physical Curve("exterior") = {15};
