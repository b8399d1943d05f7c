// A quarter of the section of a round billet, in metres: x is the radius, and y = 0 its middle plane.
DefineConstant[ h = 0.005 ];

Point(1) = {0, 0, 0, h};
Point(2) = {0.025, 0, 0, h};
Point(3) = {0.025, 0.04, 0, h};
Point(4) = {0, 0.04, 0, h};
For k In {1:4}
  Line(k) = {k, k % 4 + 1};
EndFor
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};

Physical Surface("steel") = {1};
Physical Curve("skin") = {2, 3};
