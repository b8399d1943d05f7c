// ISO 10211, case 4: an iron bar of 100 by 50 mm through 200 mm of insulation.
// It is flush with the cold face z = 0, and stands 400 mm out of the warm one.
DefineConstant[ h = 0.2 ];

half_x[] = {0.5, 0.05};
half_y[] = {0.5, 0.025};
For r In {0:1}
  For k In {0:3}
    Point(4 * r + k + 1) = {(k == 1 || k == 2 ? 1 : -1) * half_x[r], (k >= 2 ? 1 : -1) * half_y[r], 0, r ? h / 10 : h};
  EndFor
  For k In {1:4}
    Line(4 * r + k) = {4 * r + k, 4 * r + k % 4 + 1};
  EndFor
  Curve Loop(r + 1) = {4 * r + 1 : 4 * r + 4};
EndFor
Plane Surface(1) = {1, 2};
Plane Surface(2) = {2};

layer[] = Extrude {0, 0, 0.2} { Surface{1}; };
buried[] = Extrude {0, 0, 0.2} { Surface{2}; };
exposed[] = Extrude {0, 0, 0.4} { Surface{buried[0]}; };

Physical Volume("insulation") = {layer[1]};
Physical Volume("iron") = {buried[1], exposed[1]};
Physical Surface("cold") = {1, 2};
Physical Surface("warm") = {layer[0], exposed[0], exposed[{2:5}]};
