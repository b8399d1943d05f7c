// The interval from 0 to 1, in cells of size h.
DefineConstant[ h = 1/8 ];

Point(1) = {0, 0, 0};
out[] = Extrude {1, 0, 0} { Point{1}; Layers{Round(1 / h)}; };

Physical Curve("segment") = {out[1]};
Physical Point("left") = {1};
Physical Point("right") = {out[0]};
