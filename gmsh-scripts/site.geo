// A site of about 600 m by 400 m in map coordinates, between a canal and a river, with a well.
Point(1) = {2000, 5000, 0, 40};
Point(2) = {2600, 5000, 0, 40};
Point(3) = {2550, 5400, 0, 40};
Point(4) = {2000, 5350, 0, 40};
Point(5) = {2350, 5200, 0, 20};
For i In {1:4}
  Line(i) = {i, i % 4 + 1};
EndFor
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};
Point{5} In Surface{1};
Physical Surface("aquifer") = {1};
Physical Curve("river") = {2};
Physical Curve("canal") = {4};
Physical Point("well") = {5};
