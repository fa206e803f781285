"""The twin of `posts.gdl` on Open CASCADE's hidden-line removal for meshes.

`cascade.py N` prints the milliseconds, without those for making and meshing the posts, and the length of the visible lines.
"""

# mypy: disable-error-code="import-not-found"

import math
import sys
import time

from OCP.BRep import BRep_Builder
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace, BRepBuilderAPI_MakePolygon, BRepBuilderAPI_Transform
from OCP.BRepGProp import BRepGProp
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism
from OCP.gp import gp, gp_Pnt, gp_Trsf, gp_Vec
from OCP.GProp import GProp_GProps
from OCP.HLRAlgo import HLRAlgo_Projector
from OCP.HLRBRep import HLRBRep_PolyAlgo, HLRBRep_PolyHLRToShape
from OCP.TopoDS import TopoDS_Compound


def posts(n: int) -> TopoDS_Compound:
    outline = BRepBuilderAPI_MakePolygon()
    for corner in range(24):
        outline.Add(gp_Pnt(0.3 * math.cos(corner * math.pi / 12), 0.3 * math.sin(corner * math.pi / 12), -0.35))
    outline.Close()
    post = BRepPrimAPI_MakePrism(BRepBuilderAPI_MakeFace(outline.Wire()).Face(), gp_Vec(0, 0, 0.7)).Shape()
    columns, builder, whole = math.ceil(math.sqrt(n / 4)), BRep_Builder(), TopoDS_Compound()
    builder.MakeCompound(whole)
    for i in range(n):
        move, turn, lean, layer = gp_Trsf(), gp_Trsf(), gp_Trsf(), i % 4
        move.SetTranslation(gp_Vec(i // 4 % columns + 0.23 * layer, i // 4 // columns + 0.31 * layer, layer))
        turn.SetRotation(gp.OZ_s(), math.radians(37 * i))
        lean.SetRotation(gp.OX_s(), math.radians(10 + 53 * i % 70))
        builder.Add(whole, BRepBuilderAPI_Transform(post, move * turn * lean, True).Shape())
    BRepMesh_IncrementalMesh(whole, 1.0)
    return whole


def main() -> None:
    model, lines, measures = posts(int(sys.argv[1])), HLRBRep_PolyHLRToShape(), GProp_GProps()
    start = time.perf_counter()
    removal = HLRBRep_PolyAlgo(model)
    removal.Projector(HLRAlgo_Projector(gp.XOY_s()))
    removal.Update()
    lines.Update(removal)
    elapsed = time.perf_counter() - start
    BRepGProp.LinearProperties_s(lines.VCompound(), measures)
    print(1000 * elapsed, measures.Mass())


if __name__ == "__main__":
    main()
