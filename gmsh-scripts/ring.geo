// A sector of the ring 1 < r < 2, of this angle in degrees. Its two cuts are meshed alike.
// With height > 0 it is a solid: cells = 0 gives tetrahedra, 1 hexahedra, 2 prisms, and
// 3 tetrahedra with pyramids. In the plane, cells = 1 gives quadrangles.
DefineConstant[ h = 0.25, angle = 90, height = 0, cells = 0 ];
turn = angle * Pi / 180;

Point(1) = {1, 0, 0, h};
Point(2) = {2, 0, 0, h};
Line(1) = {1, 2};
sector[] = Extrude {{0, 0, 1}, {0, 0, 0}, turn} { Curve{1}; };
If (cells == 1 || cells == 3)
  Transfinite Curve{:} = Round(1 / h) + 1;
  Transfinite Surface{sector[1]};
  Recombine Surface{sector[1]};
EndIf

If (height == 0)
  Periodic Curve{sector[0]} = {1} Rotate{{0, 0, 1}, {0, 0, 0}, turn};
  Physical Surface("ring") = {sector[1]};
  Physical Curve("start") = {1};
  Physical Curve("end") = {sector[0]};
  Physical Curve("outer") = {Abs(sector[2])};
  Physical Curve("inner") = {Abs(sector[3])};
ElseIf (cells == 1 || cells == 2)
  Extrude {0, 0, height} { Surface{sector[1]}; Layers{2}; Recombine; }
Else
  Extrude {0, 0, height} { Surface{sector[1]}; }
EndIf
