// The plate of NAFEMS T4, 0.6 m by 1 m. The cells shrink towards the corner
// where the held edge meets the cooled one, since the flux is singular there.
DefineConstant[ h = 0.08 ];
width = 0.6;
height = 1;

Point(1) = {0, 0, 0, h};
Point(2) = {width, 0, 0, h / 100};
Point(3) = {width, height, 0, h};
Point(4) = {0, height, 0, h};
For k In {1:4}
  Line(k) = {k, k % 4 + 1};
EndFor
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};

Physical Surface("plate") = {1};
Physical Curve("AB") = {1};
Physical Curve("BCD") = {2, 3};
Physical Curve("DA") = {4};
