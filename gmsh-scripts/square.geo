// The unit square, in triangles of size h or, with quads = 1, in quadrangles.
// With periodic = 1 opposite sides are meshed alike.
DefineConstant[ h = 1/16, quads = 0, periodic = 0 ];

For k In {0:3}
  Point(k + 1) = {(k == 1 || k == 2), (k >= 2), 0, h};
EndFor
For k In {1:4}
  Line(k) = {k, k % 4 + 1};
EndFor
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};

If (quads)
  Recombine Surface{1};
EndIf
If (periodic)
  Periodic Curve{2} = {-4} Translate{1, 0, 0};
  Periodic Curve{3} = {-1} Translate{0, 1, 0};
EndIf

Physical Surface("square") = {1};
Physical Curve("bottom") = {1};
Physical Curve("right") = {2};
Physical Curve("top") = {3};
Physical Curve("left") = {4};
