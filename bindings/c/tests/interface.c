// Every function of the C interface, with its faults. It runs in an empty folder.

#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <transom.h>

#define CHECK(truth) \
    ((truth) ? (void)0 : (fprintf(stderr, "line %d: %s (%s)\n", __LINE__, #truth, transom_last_error().message), exit(1)))
#define OK(call) CHECK((call) == TRANSOM_OK)

static transom_library *library;

static transom_part *script(const char *name, const char *text) {
    transom_part *part;
    OK(transom_library_load_bytes(library, name, text, strlen(text), &part));
    return part;
}

// Takes the part.
static void expect(transom_part *part, const transom_run *run, transom_status status, const char *in_json) {
    transom_output *output;
    const char *json;
    CHECK(transom_part_run(part, run, &output) == status);
    transom_part_free(part);
    OK(transom_output_json(output, &json));
    CHECK(strstr(json, in_json) || !fputs(json, stderr));
    transom_output_free(output);
}

static void meshes(void) {
    transom_part *part = script("two.gdl", "DEFINE MATERIAL \"Red\" 2, 1, 0, 0\nMATERIAL \"Red\"\nBLOCK 1, 2, 3 : ADDX 5 : BLOCK 1, 1, 1");
    transom_output *output;
    OK(transom_part_run(part, NULL, &output));
    transom_part_free(part);
    double volume = 0;
    for (size_t body = 0; body < transom_output_instance_count(output); body++) {
        transom_instance instance;
        transom_mesh mesh;
        transom_material material;
        OK(transom_output_instance(output, body, &instance));
        OK(transom_output_mesh(output, instance.mesh, &mesh));
        OK(transom_output_material(output, mesh.triangles[0].material, &material));
        CHECK(mesh.is_closed && !mesh.uvs && !strcmp(material.name, "Red") && material.color[0] == 1);
        for (size_t face = 0; face < mesh.triangle_count; face++) {
            double p[3][3];
            for (int corner = 0; corner < 3; corner++) {
                const double *own = mesh.positions + 3 * mesh.triangles[face].vertices[corner];
                for (int axis = 0; axis < 3; axis++) {
                    const double *row = instance.transform[axis];
                    p[corner][axis] = row[0] * own[0] + row[1] * own[1] + row[2] * own[2] + row[3];
                }
            }
            for (int i = 0; i < 3; i++) volume += p[0][i] * (p[1][(i + 1) % 3] * p[2][(i + 2) % 3] - p[1][(i + 2) % 3] * p[2][(i + 1) % 3]) / 6;
        }
    }
    transom_measures measures;
    transom_box box;
    transom_mesh mesh;
    OK(transom_output_measures(output, &measures));
    OK(transom_output_bounds(output, &box));
    CHECK(fabs(volume - 7) < 1e-12 && measures.volume == 7 && measures.area == 28 && box.greatest[0] == 6);
    CHECK(transom_output_mesh_count(output) == 1 && transom_output_material_count(output) == 1);
    CHECK(transom_output_mesh(output, 1, &mesh) == TRANSOM_USAGE);
    OK(transom_output_write(output, "two.png", &(transom_view){16, 16, 30, 20}));
    CHECK(transom_output_write(output, "nowhere/two.obj", NULL) == TRANSOM_OUTPUT);
    transom_output_free(output);
}

static void parameters(void) {
    transom_part *part = script("post.xml", "<Symbol><ParamSection><Parameters><Length Name=\"A\"><Value>2</Value></Length></Parameters>"
                                            "</ParamSection><Script_VL>VALUES \"A\" RANGE [1, 3]</Script_VL><Script_3D>PRINT A</Script_3D></Symbol>");
    transom_parameter parameter;
    transom_run *run;
    char *dialog;
    OK(transom_part_parameter(part, transom_part_parameter_count(part) - 1, &parameter));
    CHECK(!strcmp(parameter.name, "A") && !strcmp(parameter.kind, "Length") && parameter.value.number == 2);
    OK(transom_run_new(&run));
    OK(transom_run_set(run, "A", transom_string("wide")));
    OK(transom_run_set(run, "a", transom_number(9)));
    OK(transom_part_dialog(part, run, &dialog));
    CHECK(strstr(dialog, "\"high\":{\"value\":3"));
    transom_text_free(dialog);
    expect(part, run, TRANSOM_OK, "\"prints\":[[3]]");
    OK(transom_run_set(run, "list", transom_json("[4, 5]")));
    OK(transom_run_set_global(run, "GLOB_SCALE", transom_number(20)));
    OK(transom_run_set_script(run, TRANSOM_PROPERTIES));
    expect(script("a.gdl", "PRINT list[2], GLOB_SCALE, GLOB_SCRIPT_TYPE"), run, TRANSOM_OK, "[[5,20,1]]");
    CHECK(transom_run_set(run, "list", transom_json("[4,")) == TRANSOM_SETTING);
    CHECK(transom_run_set_attributes(run, "none.toml") == TRANSOM_INPUT);
    OK(transom_run_allow_write(run, "."));
    expect(script("a.gdl", "c = OPEN(\"TEXT\", \"rows.csv\", \"MODE=WO, SEPARATOR=','\")\nOUTPUT c, 1, 0, \"h\"\nOUTPUT c, 1, 0, 2\nOUTPUT c, 1, 0, 0\nCLOSE c"), run, TRANSOM_OK, "[]");
    transom_run_free(run);
}

static void *cancel_it(void *cancel) {
    OK(transom_cancel_now(cancel));
    return NULL;
}

static void faults(void) {
    transom_part *part = (transom_part *)&part;
    transom_output *output;
    transom_run *run;
    transom_cancel *cancel;
    transom_diagnostic found;
    CHECK(transom_library_load(library, "none.gsm", &part) == TRANSOM_INPUT && !part);
    CHECK(transom_library_load(NULL, "a", &part) == TRANSOM_USAGE && transom_library_load(library, NULL, &part) == TRANSOM_USAGE);
    CHECK(transom_library_load(library, "\xff", &part) == TRANSOM_USAGE && transom_library_new(NULL) == TRANSOM_USAGE);
    CHECK(transom_library_load_bytes(library, "a.gdl", NULL, 4, &part) == TRANSOM_USAGE);
    CHECK(transom_part_run(NULL, NULL, &output) == TRANSOM_USAGE && !output && transom_output_mesh_count(NULL) == 0);
    CHECK(transom_library_add(library, "none") == TRANSOM_INPUT && transom_library_set_encoding(library, "none") == TRANSOM_SETTING);
    transom_part_free(NULL);
    expect(script("a.gdl", "BLOCK 1,"), NULL, TRANSOM_SOURCE, "\"line\":1");

    part = script("bad.gdl", "x = 0\nPRINT 1 / x");
    CHECK(transom_part_run(part, NULL, &output) == TRANSOM_SCRIPT && transom_last_error().line == 2);
    OK(transom_output_diagnostic(output, transom_output_diagnostic_count(output) - 1, &found));
    CHECK(found.is_error && !strcmp(found.file, "bad.gdl") && found.column == 7 && !strcmp(found.message, "division by zero"));
    transom_output_free(output);
    transom_part_free(part);

    OK(transom_run_new(&run));
    CHECK(transom_run_set_option(run, 99, 1) == TRANSOM_USAGE && transom_run_set_script(run, 99) == TRANSOM_USAGE);
    OK(transom_run_set_option(run, TRANSOM_MAX_GOSUB_DEPTH, 10));
    expect(script("a.gdl", "1: GOSUB 1"), run, TRANSOM_LIMIT, "limit of 10");
    pthread_t thread;
    OK(transom_cancel_new(&cancel));
    OK(transom_run_set_cancel(run, cancel));
    CHECK(!pthread_create(&thread, NULL, cancel_it, cancel));
    expect(script("a.gdl", "WHILE 1 DO : ENDWHILE"), run, TRANSOM_CANCELLED, "cancelled");
    pthread_join(thread, NULL);
    transom_cancel_free(cancel);
    transom_run_free(run);
}

static double scaled(void *factor, const double *arguments) { return *(double *)factor * arguments[0]; }

static void answer(void *printed, const char *name, const transom_value *arguments, size_t count, transom_reply *reply) {
    if (!strcmp(name, "GLOB_SCALE")) OK(transom_reply_value(reply, transom_number(25)));
    if (!strcmp(name, "STOCK") || !strcmp(name, "echo")) OK(transom_reply_value(reply, arguments[count - 1]));
    if (!strcmp(name, "refuse")) OK(transom_reply_error(reply, "not today"));
    if (!*name) *(size_t *)printed += count;
    if (!strcmp(name, "leg")) {
        transom_part *leg = script("leg.gdl", "END 7");
        OK(transom_reply_part(reply, leg));
        transom_part_free(leg);
    }
}

static void host(void) {
    double factor = 3;
    size_t printed = 0;
    transom_run *run;
    OK(transom_library_add_extension(library, "hl"));
    OK(transom_library_add_numeric(library, "scaled", 1, scaled, &factor));
    OK(transom_library_add_function(library, "echo", 1, answer, NULL));
    OK(transom_library_add_function(library, "refuse", 0, answer, NULL));
    OK(transom_run_new(&run));
    for (size_t event = TRANSOM_ON_GLOBAL; event <= TRANSOM_ON_PRINT; event++) OK(transom_run_on(run, event, answer, &printed));
    const char *text = "n = REQUEST(\"Stock\", \"oak\", s) : CALL \"leg\" PARAMETERS RETURNED_PARAMETERS r\n"
                       "PRINT GLOB_SCALE, s, r, scaled(2), echo(left(\"abc\", 2))";
    expect(script("a.gdl", text), run, TRANSOM_OK, "[[25,\"oak\",7,6,\"ab\"]]");
    CHECK(printed == 5);
    expect(script("a.gdl", "PRINT refuse()"), run, TRANSOM_SCRIPT, "refuse: not today");
    transom_run_free(run);
}

static void add_volume(void *sum, const transom_outcome *outcome) { *(double *)sum += outcome->is_ok ? outcome->measures.volume : 100; }
static void add_clash(void *ids, const char *first, const char *second) { strcat(strcat(ids, first), second); }
static void keep_distance(void *distance, const transom_pick *pick) { *(double *)distance = pick->distance; }

static void tables(void) {
    transom_part *post = script("post.gdl", "BLOCK 1, 1, 1 / h");
    transom_batch *batch;
    transom_scene *scene;
    transom_measures measures;
    uint64_t count;
    double figure = 0;
    char ids[16] = "";
    OK(transom_library_insert(library, post));
    OK(transom_batch_new(library, post, NULL, 2, &batch));
    OK(transom_batch_add_output(batch, "post-{id}.stl"));
    OK(transom_batch_set_report(batch, "report.csv"));
    OK(transom_batch_set_resume(batch, false));
    OK(transom_batch_run(batch, "rows.csv", add_volume, &figure, &count));
    CHECK(count == 1 && figure == 100.5 && !remove("post-2.stl") && !remove("report.csv"));
    transom_batch_free(batch);

    OK(transom_scene_new(library, post, NULL, 1, &scene));
    transom_part_free(post);
    OK(transom_scene_load(scene, "rows.csv"));
    OK(transom_scene_remove(scene, "3"));
    OK(transom_scene_set(scene, "b", NULL, &(transom_placement){{0.5, 0, 0}, 0, false}, &(transom_edit){"h", transom_number(2)}, 1));
    OK(transom_scene_set_global(scene, "GLOB_SCALE", transom_number(10)));
    OK(transom_scene_reload(scene));
    OK(transom_scene_regenerate(scene, &count));
    OK(transom_scene_measures(scene, &measures));
    OK(transom_scene_outcomes(scene, add_volume, &figure));
    OK(transom_scene_clashes(scene, add_clash, ids));
    CHECK(count == 1 && measures.volume == 1 && figure == 101.5 && !strcmp(ids, "2b"));
    OK(transom_scene_pick(scene, (transom_ray){{1.25, 0.5, 3}, {0, 0, -1}}, keep_distance, &figure));
    CHECK(figure == 2.5);
    OK(transom_scene_write(scene, "scene.glb", NULL));
    transom_scene_free(scene);
}

static void drawings(void) {
    transom_part *list = script("list.gdl", "DRAWING2"), *listed = script("listed.gdl", "PEN 3 : RECT2 0, 0, 2, 1");
    transom_run *run;
    transom_output *output;
    transom_drawing drawing;
    transom_polyline line;
    const char *svg;
    OK(transom_run_new(&run));
    OK(transom_run_set_script(run, TRANSOM_2D));
    OK(transom_run_set_listed(run, listed));
    OK(transom_part_run(list, run, &output));
    OK(transom_output_drawing(output, &drawing));
    CHECK(drawing.elements == 1 && drawing.greatest[0] == 2 && drawing.scale == 100);
    OK(transom_output_line(output, 0, &line));
    CHECK(transom_output_line_count(output) == 1 && line.pen == 3 && line.point_count == 5 && line.points[5] == 1);
    CHECK(transom_output_line(output, 1, &line) != TRANSOM_OK);
    OK(transom_output_svg(output, &svg));
    CHECK(strstr(svg, "M0 0L20 0L20 -10L0 -10Z"));
    OK(transom_output_write(output, "plan.dxf", NULL));
    transom_output_free(output);
    transom_run_free(run);
    transom_part_free(list);
    transom_part_free(listed);
}

int main(void) {
    CHECK(transom_last_error().kind == TRANSOM_OK && strchr(transom_version(), '.'));
    OK(transom_library_new(&library));
    meshes();
    drawings();
    parameters();
    faults();
    host();
    tables();
    transom_library_free(library);
    return 0;
}
