// The unit cube in unstructured tetrahedra of size h.
SetFactory("OpenCASCADE");
DefineConstant[ h = 1/6 ];
Box(1) = {0, 0, 0, 1, 1, 1};
MeshSize{:} = h;
