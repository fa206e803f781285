import _thread
import doctest
import gc
import multiprocessing
import pickle
import shutil
import threading
from datetime import datetime
from pathlib import Path

import numpy as np
import pytest

import transom
from transom import Row, Settings

EXAMPLES = Path(__file__).parents[3] / "examples"
SPIN = "PRINT 1\nWHILE spin DO : ENDWHILE\nBLOCK 1, 1, 1"


def script(text, **options):
    return transom.Library(**options).script("main.gdl", text)


def volume(corners):
    return np.linalg.det(corners).sum() / 6


class OnPrint(transom.Host):
    def __init__(self, action):
        self.print = lambda values: action()


def test_the_docstring_is_true():
    assert doctest.testmod(transom) == (0, 2)


def test_a_part_runs_with_its_parameters(tmp_path):
    part = transom.load(EXAMPLES / "Sideboard")
    assert (part.name, part.parameters["A"].type, part.check()) == ("Sideboard", "Length", [])
    assert part.dialog(A=0.9)["nBays"].choices[0]["high"]["value"] == 3
    output = part.run(A=9, bayType=["Door", "Books"])
    assert (output.bounds[1, 0], output.parameters["A"]) == (pytest.approx(3), 3)
    assert "moves `A` from 9 to 3" in output.warnings[0].message
    output.write(tmp_path / "a.glb")
    assert (tmp_path / "a.glb").read_bytes()[:4] == b"glTF" and output._repr_png_()[:4] == b"\x89PNG"


def test_values_of_every_kind_go_in_and_come_out():
    part = script("PRINT n, t, grid[2][1], d, GLOB_SCALE, settings")
    given = {"n": np.float32(0.5), "t": "é", "grid": np.eye(2) + 3, "d": {"k": [True]}, "settings": 1}
    assert part.run(Settings(globals={"GLOB_SCALE": 5}), **given).prints == [[0.5, "é", 3, {"k": [1]}, 5, 1]]
    endless = []
    endless.append(endless)
    for value, error in [(None, TypeError), (b"x", TypeError), (endless, ValueError)]:
        with pytest.raises(error):
            part.run(n=value)
    dated = script('n = REQUEST("DateTime", "%Y", year) : PRINT year')
    assert dated.run(Settings(clock=datetime(2001, 2, 3))).prints == [["2001"]]
    assert script('COMPONENT "Screw", 4, "pcs"').run(Settings(script="properties")).report["properties"]["components"]


def test_meshes_are_arrays_that_outlive_their_output():
    output = script("BLOCK 1, 2, 3 : MULX -1 : BLOCK 1, 1, 1").run()
    whole, [cube], (indices, transforms) = output.mesh, output.meshes, output.instances
    del output
    gc.collect()
    assert volume(whole.vertices[whole.faces]) == pytest.approx(7) and whole.materials[whole.face_materials[0]].name
    assert not cube.vertices.flags.owndata and not cube.vertices.flags.writeable and cube.is_closed
    assert list(indices) == [0, 0] and list(np.linalg.det(transforms[:, :, :3])) == pytest.approx([6, -1])
    assert script("x = 1").run().mesh.faces.shape == (0, 3)


@pytest.mark.parametrize(
    ("text", "settings", "error", "place"),
    [
        ("\nBLOCK 1,", {}, transom.SourceError, 2),
        ("x = 0\n\nPRINT 1 / x", {}, transom.ScriptError, 3),
        ("WHILE 1 DO : ENDWHILE", {"timeout": 0.05}, transom.LimitError, 1),
        ("SPHERE 1", {"max_memory": 20_000}, transom.LimitError, 1),
        ("", {"globals": {"GLOB_SCAL": 1}}, transom.SettingError, None),
    ],
)
def test_errors_have_a_type_and_a_place(text, settings, error, place):
    with pytest.raises(error) as raised:
        script(text).run(Settings(**settings))
    copy = pickle.loads(pickle.dumps(raised.value))
    assert (type(copy), copy.line, str(copy)) == (error, place, str(raised.value))


def test_files_that_are_not_there(tmp_path):
    with pytest.raises(transom.InputError, match="none.gsm"):
        transom.load(tmp_path / "none.gsm")
    with pytest.raises(transom.OutputError):
        script("").run().write(tmp_path / "none/a.obj")


def test_a_host_answers_and_adds_functions():
    library, printed = transom.Library(extensions=["hl"]), []
    library.add_function("halves", 1, lambda x: [x / 2, 1 / x])

    class Project(transom.Host):
        def global_value(self, name):
            return {"GLOB_SCALE": 25}.get(name)

        def request(self, question, arguments):
            return [question, *arguments]

        def find_macro(self, name):
            return library.script(name, "END 7")

        def print(self, values):
            printed.append(values)

    part = library.script(
        "a",
        'n = REQUEST("x", "y", q, r) : CALL "m" PARAMETERS RETURNED_PARAMETERS s\nPRINT GLOB_SCALE, q, r, s, halves(B), left("abc", 1)',
    )
    part.run(Settings(host=Project()), B=4)
    assert printed == [[25, "X", "y", 7, 2, 0.25, "a"]]
    with pytest.raises(transom.ScriptError, match="a:2:.*halves: ZeroDivisionError"):
        part.run(Settings(host=Project()), B=0)
    with pytest.raises(KeyError):
        script(SPIN).run(Settings(host=OnPrint(lambda: {}[0])), spin=1)
    with pytest.raises(pickle.PicklingError):
        pickle.dumps(part)


def test_other_threads_run_meanwhile_and_can_cancel():
    cancel, has_started = transom.Cancel(), threading.Event()
    threading.Thread(target=lambda: has_started.wait() and cancel.cancel()).start()
    with pytest.raises(transom.CancelledError):
        script(SPIN).run(Settings(host=OnPrint(has_started.set), cancel=cancel), spin=1)


def test_ctrl_c_ends_runs_batches_and_scenes_and_leaves_them_sound():
    part, rows = script(SPIN), [Row("a", {"spin": 1})]
    settings = Settings(host=OnPrint(lambda: presses and presses.pop()()))
    scene = transom.Scene(rows, part, settings=settings)
    for call in [
        lambda: part.run(settings, spin=1),
        lambda: transom.batch(rows, part, settings=settings),
        scene.measures,
    ]:
        presses = [_thread.interrupt_main]
        with pytest.raises(KeyboardInterrupt):
            call()
    scene.set(Row("a"))
    assert scene.measures().volume == part.run().volume == 1


@pytest.mark.filterwarnings("ignore:.*fork")
def test_the_time_limit_holds_after_a_fork():
    script("").run()

    def spin():
        with pytest.raises(transom.LimitError):
            script(SPIN).run(Settings(timeout=0.05), spin=1)

    child = multiprocessing.get_context("fork").Process(target=spin, daemon=True)
    child.start()
    child.join(60)
    assert child.exitcode == 0


def test_a_pickle_needs_no_files(tmp_path):
    part = transom.load(Path(shutil.copytree(EXAMPLES, tmp_path / "copy"), "Sideboard"))
    expected, data = part.run(A=2).volume, pickle.dumps(part)
    shutil.rmtree(tmp_path / "copy")
    assert pickle.loads(data).run(A=2).volume == expected and b"A sideboard on splayed legs" in data


def test_batches_and_scenes(tmp_path):
    post, table = script("BLOCK 1, 1, 1 / h"), tmp_path / "rows.csv"
    table.write_text("id;h;price\na;0,5;9\nb;0;9\n")
    first, second = transom.batch(transom.Table(table, ignore=["price"]), post, outputs=tmp_path / "{id}.stl")
    assert (first.measures, second.ok, (tmp_path / "a.stl").exists()) == ((1, 12, 2, 10), False, True)

    scene = transom.Scene([Row(name, {"h": 1}, position=(x, 0, 0)) for name, x in [("a", 0), ("b", 1)]], post)
    assert (scene.regenerate(), scene.clashes()) == (1, [])
    scene.set(Row("b", {"h": 1}, part=post, position=(1.5, 0, 0), mirrored=True))
    assert (scene.regenerate(), scene.clashes()) == (0, [("a", "b")])
    scene.remove("a")
    assert scene.pick((0.75, 0.5, 3), (0, 0, -1)) == transom.Pick("b", 0, 2, (0.75, 0.5, 1), (0, 0, 1))
    assert [outcome.id for outcome in scene.outcomes()] == ["b"] and scene._repr_png_()[:4] == b"\x89PNG"


def test_a_drawing_has_lines_and_files(tmp_path):
    part = transom.Library().script("table", "PEN 3 : RECT2 0, 0, A, 1 : HOTSPOT2 A, 0, 1, A, 2")
    output = part.run(transom.Settings(script="2d", globals={"GLOB_SCALE": 50}), A=2)
    drawing, (line,) = output.drawing, output.drawing.lines()
    assert (drawing.elements, drawing.scale, drawing.bounds.tolist()) == (1, 50, [[0, 0], [2, 1]])
    assert (line.pen, line.points.tolist()) == (3, [[0, 0], [2, 0], [2, 1], [0, 1], [0, 0]])
    assert output.report["hotspots"][0]["parameter"] == "A"
    output.write(tmp_path / "table.svg")
    assert (tmp_path / "table.svg").read_text() == drawing.svg
    with pytest.raises(ValueError, match="2D script"):
        _ = part.run().drawing
