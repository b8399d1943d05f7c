// A polygonal channel around a round obstacle of radius a at the origin.
// Its ends and walls are where the flow of samples/obstacle.toml enters, leaves and nearly slides.
SetFactory("OpenCASCADE");
DefineConstant[ h = 0.12, a = 0.3 ];

x[] = {-1.5, -0.6, 0.6, 1.5, 4.0};
y[] = {0.95, 1.05, 1.05, 0.95, 0.92};
For k In {0:4}
  Point(1 + k) = {x[k], -y[k], 0, h};
  Point(10 - k) = {x[k], y[k], 0, h};
EndFor
For k In {1:10}
  Line(k) = {k, k % 10 + 1};
EndFor
Circle(11) = {0, 0, 0, a};
MeshSize{ PointsOf{ Curve{11}; } } = h / 3;
Curve Loop(1) = {1:10};
Curve Loop(2) = {11};
Plane Surface(1) = {1, 2};

Physical Surface("fluid") = {1};
Physical Curve("inlet") = {10};
Physical Curve("outlet") = {5};
Physical Curve("sides") = {1:4, 6:9};
Physical Curve("obstacle") = {11};
