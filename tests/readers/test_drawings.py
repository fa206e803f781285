"""ezdxf reads the DXF files and resvg draws the SVG files, and both find what mathematics says."""

import csv
import io
import json
import math
import subprocess
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest
import resvg_py
import shapely
from export import ROOT, TRANSOM, draw_pictures
from ezdxf import bbox, path, recover
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.render import hatching
from ezdxf.tools.text import caret_decode
from PIL import Image

SVG = "{http://www.w3.org/2000/svg}"
SOLID = 'DEFINE SOLID_FILL "s" : FILL "s"\n'
SQUARE = "0, 0, 1,  2, 0, 1,  2, 2, 1,  0, 2, 1"
BITMAP = "0, 0, 0, 0, 0, 0, 0, 0"


class Sheet:
    def __init__(self, folder, *arguments):
        outputs = [f"--output=a.{extension}" for extension in ("svg", "dxf", "png")]
        done = subprocess.run([TRANSOM, *arguments, *outputs], cwd=folder, check=True, stdout=subprocess.PIPE)
        self.folder, self.report = folder, json.loads(done.stdout or "{}")
        self.svg = ElementTree.parse(folder / "a.svg").getroot()
        _, found = recover.readfile(folder / "a.dxf")
        self.dxf = ezdxf.readfile(folder / "a.dxf")
        audit = self.dxf.audit()
        assert [entry.message for entry in (*found.errors, *found.fixes, *audit.errors, *audit.fixes)] == []
        self.entities = list(self.dxf.modelspace())

    def rendered(self):
        """The pixels of the SVG file, with the model's x of each column and y of each row."""
        png = resvg_py.svg_to_bytes(svg_path=str(self.folder / "a.svg"), width=1000, background="white", dpi=2540)
        pixels = np.array(Image.open(io.BytesIO(bytes(png))).convert("RGB"), int)
        left, top, width, _ = (
            np.array(self.svg.get("viewBox").split(), float) * float(self.svg.get("data-scale")) / 1000
        )
        steps = (np.arange(max(pixels.shape)) + 0.5) * width / 1000
        return pixels, left + steps[:1000], -top - steps[: len(pixels)]

    def colors_at(self, *points):
        """In the SVG file and in the PNG file, of which the drawing takes 92%."""
        (pixels, xs, ys), own = self.rendered(), np.array(Image.open(self.folder / "a.png"), int)
        low, high = np.reshape(self.report["drawing"]["bounds"], (2, 2))
        places = ((np.array(points) - (low + high) / 2) * [1, -1] * 736 / max(high - low) + 400).astype(int)
        yield np.array([pixels[abs(ys - y).argmin(), abs(xs - x).argmin()] for x, y in points])
        yield np.array([own[row, column] for column, row in places])


@pytest.fixture
def draw(tmp_path):
    def draw(script, *flags):
        draw_pictures(tmp_path)
        (tmp_path / "a.gdl").write_text(script, encoding="utf-8")
        return Sheet(tmp_path, "run", "a.gdl", "--json", *flags)

    return draw


def points(curve):
    return np.array([point.vec2 for point in curve.flattening(1e-6, 32)])


@pytest.mark.parametrize("scale", [20, 100])
def test_the_svg_is_at_true_scale(draw, scale):
    sheet = draw(SOLID + f"POLY2_ 4, 2, {SQUARE}", f"-gGLOB_SCALE={scale}")
    pixels, _, _ = sheet.rendered()
    width = float(sheet.svg.get("width").removesuffix("mm"))
    assert (pixels[500, :, 0] < 128).sum() * width / 1000 == pytest.approx(2000 / scale, rel=0.003)
    assert sheet.dxf.units == ezdxf.units.M


@pytest.mark.parametrize("mirror", [1, -1])
@pytest.mark.parametrize(("stretch", "kind"), [(1, "ARC"), (2, "ELLIPSE"), (0.5, "ELLIPSE")])
def test_an_arc_stays_an_arc(draw, mirror, stretch, kind):
    sheet = draw(f"ADD2 3, 1 : ROT2 30 : MUL2 {mirror * stretch}, 1 : ROT2 10\nARC2 0, 0, 1, 290, 160")
    turned = np.exp(1j * np.radians(np.linspace(300, 530, 2000)))
    placed = (turned.real * mirror * stretch + 1j * turned.imag) * np.exp(1j * math.pi / 6) + 3 + 1j
    expected = shapely.LineString(np.c_[placed.real, placed.imag])
    assert [entity.dxftype() for entity in sheet.entities] == [kind]
    assert expected.hausdorff_distance(shapely.LineString(points(path.make_path(sheet.entities[0])))) < 1e-3
    assert sheet.report["drawing"]["bounds"] == pytest.approx(expected.bounds, abs=1e-5)
    pixels, xs, ys = sheet.rendered()
    rows, columns = np.nonzero(pixels[..., 0] < 128)
    assert expected.hausdorff_distance(shapely.MultiPoint(np.c_[xs[columns], ys[rows]])) < 0.015


@pytest.mark.parametrize(("x", "y"), [(1, 1), (-1, 1), (2, 1), (1, -3)])
def test_a_fill_with_an_arc_and_a_hole_has_its_area(draw, x, y):
    rows = "0, 0, 1,  2, 0, 1,  2, 2, 1001,  0, 2, 1,  0, 0, -1,  2, 1, 900,  0.5, 360, 4001"
    sheet = draw(SOLID + f"ROT2 20 : MUL2 {x}, {y} : POLY2_ 7, 2, {rows}")
    outer, hole = (shapely.Polygon(points(ring)) for ring in path.from_hatch(sheet.entities[0]))
    area = (4 + math.pi / 2 - math.pi / 4) * abs(x * y)
    assert outer.difference(hole).area == pytest.approx(area, rel=1e-3)
    pixels, xs, _ = sheet.rendered()
    assert (1 - pixels[..., 0] / 255).sum() * (xs[1] - xs[0]) ** 2 == pytest.approx(area, rel=3e-3)


def test_an_outline_keeps_its_bulges_and_a_spline_its_curve(draw):
    sheet = draw("POLY2_ 3, 5,  0, 0, 1,  2, 0, 1,  2, 2, 1001\nSPLINE2A 2, 0,  0, 0, 90, 0, 4,  2, 0, -90, 4, 0")
    outline, spline = sheet.entities
    assert (outline.closed, [bulge for (bulge,) in outline.get_points("b")]) == (True, pytest.approx([0, 1, 0]))
    assert spline.construction_tool().point(0.5).isclose((1, 3, 0))


def test_a_hatch_is_a_pattern_with_the_lines_that_the_svg_has(draw):
    hatch = (
        f'DEFINE FILLA "h" {BITMAP}, 0.1, 0.2, 25, 2,  1, 0.3, 0, 0.1, 0.2, 2, 2, 1,  3, 0, 70, 0, 0, 0 : FILL "h"\n'
    )
    sheet = draw(hatch + f"ROT2 10 : POLY2_B{{2}} 4, 2 + 8, 1, 0, 0.3, 0.1, 15, {SQUARE}")
    lines = [[start.vec2, end.vec2] for start, end in hatching.hatch_entity(sheet.entities[0])]
    data = sheet.svg.find(f"{SVG}path").get("d").replace("L", " ").split("M")[1:]
    own = np.array([line.split() for line in data], float).reshape(-1, 2, 2) * [0.1, -0.1]
    assert len(lines) > 50
    # ezdxf rounds the figures of a pattern.
    assert shapely.MultiLineString(lines).hausdorff_distance(shapely.MultiLineString(list(own))) < 1e-3


def test_dashes_follow_the_scale(draw):
    sheet = draw('DEFINE LINE_TYPE "d" 0.001, 2, 3, 2 : LINE_TYPE "d" : LINE2 0, 0, 1, 0', "-gGLOB_SCALE=20")
    pattern = sheet.dxf.linetypes.get(sheet.entities[0].dxf.linetype).simplified_line_pattern()
    assert list(pattern) == pytest.approx([0.06, 0.04])
    pixels, _, _ = sheet.rendered()
    assert np.count_nonzero(np.diff(pixels[len(pixels) // 2, :, 0] < 128)) == 20


def test_a_gradient_runs_from_the_pen_to_the_background(draw):
    sheet = draw(f'DEFINE LINEAR_GRADIENT_FILL "g" : FILL "g"\nPOLY2_B{{2}} 4, 2 + 8, 1, -1, 0, 0, 90, {SQUARE}')
    for colors in sheet.colors_at((0.3, 0.5), (1.7, 0.5), (1, 1.5)):
        assert colors[:, 0] == pytest.approx([64, 64, 191], abs=3)
    gradient = sheet.entities[0].gradient
    assert (gradient.color1, gradient.color2, round(gradient.rotation)) == ((0, 0, 0), (255, 255, 255), 90)


def test_a_picture_stands_upright(draw):
    sheet = draw('ADD2 1, 0 : PICTURE2 "quarters.png", 4, 2, 0')
    for colors in sheet.colors_at((2, 1.5), (4, 1.5), (2, 0.5)):
        assert colors.tolist() == [[255, 0, 0], [0, 255, 0], [0, 0, 255]]
    (image,) = sheet.entities
    assert Image.open(sheet.folder / image.image_def.dxf.filename).size == (32, 32)
    assert bbox.extents([image]).size.isclose((4, 2, 0))


def test_an_image_fill_repeats_and_mirrors(draw):
    sheet = draw(f'DEFINE IMAGE_FILL "i" "quarters.png", {BITMAP}, 1, 1, 1024, 0 : FILL "i"\nPOLY2_ 4, 2, {SQUARE}')
    for colors in sheet.colors_at((0.25, 0.75), (1.25, 0.75), (1.75, 1.75), (0.25, 1.25)):
        assert colors.tolist() == [[255, 0, 0], [0, 255, 0], [255, 0, 0], [0, 0, 255]]


def test_text_stays_text(draw):
    lines = ["<b>&amp;</b> ]]>", r"a\Pb {\fArial;c}", r"\U+0041 ^J 5%%d 10%", "Окно 木 نافذة", "0", "EOF"]
    escaped = "\\n".join(line.replace("\\", "\\\\") for line in lines)
    sheet = draw(f'DEFINE STYLE "s" `x\';"<y`, 3, 1, 1 : STYLE "s" : TEXT2 0, 0, "{escaped}"')
    assert [text.text for text in sheet.svg.iter(f"{SVG}text")] == lines
    found = [decode_dxf_unicode(caret_decode(text.dxf.text)).replace("%%%", "%") for text in sheet.entities]
    assert (found, {text.dxftype() for text in sheet.entities}) == (lines, {"TEXT"})


def test_text_has_its_height_and_angle(draw):
    sheet = draw('DEFINE STYLE "s" "", 4, 1, 0 : STYLE "s" : ROT2 90 : TEXT2 0, 0, "HIH"', "-gGLOB_SCALE=50")
    text = sheet.entities[0].dxf
    assert (text.height, text.rotation, text.width) == pytest.approx((0.2, 90, 1))
    pixels, xs, _ = sheet.rendered()
    # Where DejaVu Sans is not installed, resvg takes a font with other proportions.
    assert np.ptp(xs[(pixels[..., 0] < 128).any(axis=0)]) == pytest.approx(0.2, rel=0.12)


def test_the_examples_are_where_the_report_says(tmp_path):
    sheet = Sheet(tmp_path, "run", ROOT / "examples/plans.gdl", "--json", "-gGLOB_SCALE=50")
    box = bbox.extents(entity for entity in sheet.entities if entity.dxftype() != "TEXT")
    assert [*box.extmin.vec2, *box.extmax.vec2] == pytest.approx(sheet.report["drawing"]["bounds"], abs=1e-3)


def test_an_empty_drawing_is_a_valid_file(draw):
    sheet = draw("HOTSPOT2 0, 0")
    assert (sheet.entities, sheet.rendered()[0].min()) == ([], 255)


def test_a_floor_plan_places_blocks(tmp_path):
    rows = [("a", 0, 0, 0), ('"b"\n<&\\P', 10, 90, 0), ("c", 20, 0, 1)]
    (tmp_path / "a.gdl").write_text(SOLID + "POLY2 3, 2,  0, 0,  4, 0,  0, 2")
    with (tmp_path / "rows.csv").open("w", newline="") as file:
        csv.writer(file).writerows([("id", "place.x", "place.angle", "place.mirror"), *rows])
    sheet = Sheet(tmp_path, "scene", "rows.csv", "--part=a.gdl")
    boxes = [bbox.extents([insert]) for insert in sheet.entities]
    corners = [[*box.extmin.vec2, *box.extmax.vec2] for box in boxes]
    assert np.allclose(corners, [[0, 0, 4, 2], [8, 0, 10, 4], [16, 0, 20, 2]])
    assert [caret_decode(insert.get_xdata("TRANSOM")[0].value) for insert in sheet.entities] == [row[0] for row in rows]
    assert [use.get("data-id") for use in sheet.svg.iter(f"{SVG}use")] == [row[0] for row in rows]
    pixels, xs, ys = sheet.rendered()
    rows, columns = np.nonzero(pixels[..., 0] < 128)
    assert (xs[columns].mean(), ys[rows].mean()) == pytest.approx((88 / 9, 8 / 9), abs=0.05)
