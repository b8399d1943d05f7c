// The square (-1, 1)^2 without its quarter x > 0, y < 0. With height > 0 it is a solid.
SetFactory("OpenCASCADE");
DefineConstant[ h = 0.5, height = 0 ];

Rectangle(1) = {-1, -1, 0, 2, 2};
Rectangle(2) = {0, -1, 0, 1, 1};
BooleanDifference(3) = { Surface{1}; Delete; }{ Surface{2}; Delete; };
If (height > 0)
  Extrude {0, 0, height} { Surface{3}; }
EndIf
MeshSize{:} = h;
