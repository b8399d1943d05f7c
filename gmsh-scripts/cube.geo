// The unit cube in cells of size h: tetrahedra (cells = 0), hexahedra (1), prisms (2),
// or tetrahedra with a layer of pyramids on the floor (3).
DefineConstant[ h = 1/4, cells = 0 ];
n = Round(1 / h);

Point(1) = {0, 0, 0, h};
edge[] = Extrude {1, 0, 0} { Point{1}; };
floor[] = Extrude {0, 1, 0} { Curve{edge[1]}; };
If (cells == 1 || cells == 3)
  Transfinite Curve{:} = n + 1;
  Transfinite Surface{floor[1]};
  Recombine Surface{floor[1]};
EndIf
If (cells == 1 || cells == 2)
  body[] = Extrude {0, 0, 1} { Surface{floor[1]}; Layers{n}; Recombine; };
Else
  body[] = Extrude {0, 0, 1} { Surface{floor[1]}; };
EndIf

Physical Volume("cube") = {body[1]};
Physical Surface("bottom") = {floor[1]};
Physical Surface("top") = {body[0]};
Physical Surface("sides") = {body[{2:5}]};
