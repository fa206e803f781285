// Transom: runs GDL library parts and turns them into meshes. cbindgen writes this file from bindings/c/src.
//
// Errors. A function that can fail returns a transom_status, and transom_last_error tells more. A null pointer that is
// not said to be allowed gives TRANSOM_USAGE. Nothing aborts or unwinds, and a callback must not unwind either.
//
// Ownership. A handle that comes out through the last argument is the caller's, and has a _free function that also
// takes null. Handles may be freed in any order. What is passed in is copied. Pointers that come out of a handle live
// until it is changed or freed, and those that a callback gets until it returns.
//
// Threads. Any number of threads may use a handle at once through const pointers. A function that takes it without const
// must have it alone. Callbacks of runs come on the run's thread, so in a batch or a scene on several at once.
//
// Text is UTF-8 and ends in a zero. Lengths are in metres, angles in degrees, and z is up. Structs keep their layout in
// all releases, and lists of constants may grow.

#ifndef TRANSOM_H
#define TRANSOM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Asks for a global that the run was not given. Reply with one value.
#define TRANSOM_ON_GLOBAL 0

// Asks a REQUEST or an APPLICATION_QUERY, with the question in capitals. Reply with each answer.
#define TRANSOM_ON_REQUEST 1

// Asks for a macro. Reply with a part.
#define TRANSOM_ON_MACRO 2

// Hands over the values of a PRINT.
#define TRANSOM_ON_PRINT 3

// These are numbered as in GLOB_SCRIPT_TYPE.
#define TRANSOM_PROPERTIES 1

#define TRANSOM_2D 2

#define TRANSOM_3D 3

#define TRANSOM_INTERFACE 4

#define TRANSOM_PARAMETERS 5

#define TRANSOM_FORWARD_MIGRATION 7

#define TRANSOM_BACKWARD_MIGRATION 8

// The limits of a run.
#define TRANSOM_TIMEOUT_SECONDS 0

#define TRANSOM_MAX_MEMORY_BYTES 1

#define TRANSOM_MAX_GOSUB_DEPTH 2

#define TRANSOM_MAX_MACRO_DEPTH 3

#define TRANSOM_MAX_NESTING 4

// The seed of RND.
#define TRANSOM_SEED 5

// These three are 0 or 1, and at first 0.
#define TRANSOM_USE_INTERPRETER 6

#define TRANSOM_SKIP_PARAMETER_SCRIPT 7

#define TRANSOM_ALLOW_MISSING_MACROS 8

#define TRANSOM_NUMBER 0

#define TRANSOM_STRING 1

// An array or a dictionary, written as JSON in `text`.
#define TRANSOM_JSON 2

// Runs the rows of tables on all processors.
typedef struct transom_batch transom_batch;

// Stops the runs that have it, from any thread. It cannot be reset.
typedef struct transom_cancel transom_cancel;

// Where parts, macros and files are found by name. A change holds for the parts that are loaded after it.
typedef struct transom_library transom_library;

// All that a run gave.
typedef struct transom_output transom_output;

// A part, which is compiled when it first runs.
typedef struct transom_part transom_part;

// Collects a callback's answers. With none, a question is left to Transom.
typedef struct transom_reply transom_reply;

// The inputs of any number of runs: at first the 3D script with the stored parameters.
typedef struct transom_run transom_run;

// Placed parts. Equal variants run once, and after a change only what depends on it runs again.
typedef struct transom_scene transom_scene;

typedef int32_t transom_status;

// UTF-8 that ends in a zero.
typedef const char *transom_text;

typedef struct {
  // TRANSOM_NUMBER, TRANSOM_STRING or TRANSOM_JSON.
  int32_t kind;
  double number;
  transom_text text;
} transom_value;

typedef struct {
  uint64_t elements;
  // All NaN if there is nothing.
  double least[2];
  double greatest[2];
  // GLOB_SCALE.
  double scale;
} transom_drawing;

// One line or curve, within 0.1 mm. It points into the output.
typedef struct {
  // x and y for each. A closed one ends with its first point.
  const double *points;
  size_t point_count;
  // In millimetres on paper.
  double width;
  uint8_t color[3];
  uint8_t pen;
} transom_polyline;

// `name` is that of the function, the global, the request or the macro, and is empty for PRINT.
typedef void (*transom_callback)(void *user,
                                 const char *name,
                                 const transom_value *arguments,
                                 size_t count,
                                 transom_reply *reply);

// NaN says that there is no result.
typedef double (*transom_numeric)(void *user, const double *arguments);

typedef struct {
  const char *name;
  // Such as "Length" or "Boolean".
  const char *kind;
  const char *description;
  transom_value value;
} transom_parameter;

// An error or a warning. Its texts are never null.
typedef struct {
  transom_status kind;
  bool is_error;
  const char *message;
  // Empty if it is about no file.
  const char *file;
  // These count from 1, and are 0 where they do not apply.
  size_t line;
  size_t column;
} transom_diagnostic;

typedef struct {
  uint64_t bodies;
  uint64_t triangles;
  double volume;
  double area;
} transom_measures;

typedef struct {
  double least[3];
  double greatest[3];
} transom_box;

// Indices into a mesh, counter-clockwise seen from the front.
typedef struct {
  uint32_t vertices[3];
  uint32_t normals[3];
  uint32_t material;
} transom_triangle;

// A distinct shape in its own frame. It points into the output, and copies nothing.
typedef struct {
  // x, y and z for each.
  const double *positions;
  size_t position_count;
  const double *normals;
  size_t normal_count;
  const transom_triangle *triangles;
  size_t triangle_count;
  // u and v for each corner of each triangle, or null.
  const double *uvs;
  bool is_closed;
} transom_mesh;

// One body: a mesh in its place.
typedef struct {
  size_t mesh;
  // Rows, whose last column is the translation. It may scale unevenly, shear and mirror.
  double transform[3][4];
} transom_instance;

// All figures run from 0 to 1.
typedef struct {
  const char *name;
  // In sRGB.
  double color[3];
  double opacity;
  double metallic;
  double roughness;
  // A PNG or JPEG file, or null.
  const uint8_t *texture;
  size_t texture_size;
} transom_material;

// For pictures. Azimuth 0 is the front, and 90 the right.
typedef struct {
  uint32_t width;
  uint32_t height;
  double azimuth;
  double elevation;
} transom_view;

// What became of a row.
typedef struct {
  const char *id;
  bool is_ok;
  transom_measures measures;
  // The error, or else the warnings.
  const char *message;
} transom_outcome;

// Is called on the caller's thread, in the order of the rows.
typedef void (*transom_each_outcome)(void *user, const transom_outcome *outcome);

// A part is mirrored along its own x, then turned about z, then moved.
typedef struct {
  double position[3];
  double angle;
  bool is_mirrored;
} transom_placement;

typedef struct {
  transom_text name;
  transom_value value;
} transom_edit;

typedef struct {
  double origin[3];
  double direction[3];
} transom_ray;

// Where a ray first meets a scene.
typedef struct {
  const char *id;
  size_t body;
  double distance;
  double point[3];
  double normal[3];
} transom_pick;

typedef void (*transom_each_pick)(void *user, const transom_pick *pick);

typedef void (*transom_each_clash)(void *user, const char *first, const char *second);

#define TRANSOM_OK 0

// A null pointer, text that is not UTF-8, or an index or constant out of range.
#define TRANSOM_USAGE 1

// A parameter, a global or another setting.
#define TRANSOM_SETTING 2

// A part, a library or a table that cannot be read.
#define TRANSOM_INPUT 3

// A script that does not compile.
#define TRANSOM_SOURCE 4

// A fault while a script runs.
#define TRANSOM_SCRIPT 5

#define TRANSOM_LIMIT 6

#define TRANSOM_CANCELLED 7

// A file that cannot be written.
#define TRANSOM_OUTPUT 8

// A bug in Transom.
#define TRANSOM_INTERNAL 9

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

transom_status transom_reply_value(transom_reply *reply, transom_value value);

transom_status transom_reply_part(transom_reply *reply, const transom_part *part);

// For a function: fails the run at the line of the call.
transom_status transom_reply_error(transom_reply *reply, transom_text message);

transom_status transom_output_drawing(const transom_output *output, transom_drawing *out);

// The drawing as the text of an SVG file.
transom_status transom_output_svg(const transom_output *output, const char **out);

size_t transom_output_line_count(const transom_output *output);

transom_status transom_output_line(const transom_output *output, size_t index, transom_polyline *out);

transom_status transom_library_new(transom_library **out);

void transom_library_free(transom_library *library);

// Adds a folder with all below it, or an .lcf container.
transom_status transom_library_add(transom_library *library, transom_text path);

// Lets scripts and tables find a part by its name.
transom_status transom_library_insert(transom_library *library, const transom_part *part);

// The code page of files that are not Unicode, such as "windows-1250".
transom_status transom_library_set_encoding(transom_library *library, transom_text name);

// There is one, "hl".
transom_status transom_library_add_extension(transom_library *library, transom_text name);

// Adds a function that replies with one value. `user` must outlive the parts that can call it.
transom_status transom_library_add_function(transom_library *library,
                                            transom_text name,
                                            size_t arity,
                                            transom_callback function,
                                            void *user);

// As transom_library_add_function, for one that compiled code calls with bare numbers.
transom_status transom_library_add_numeric(transom_library *library,
                                           transom_text name,
                                           size_t arity,
                                           transom_numeric function,
                                           void *user);

// By its path, its name or its GUID.
transom_status transom_library_load(const transom_library *library, transom_text part, transom_part **out);

// From the contents of a .gdl, .xml or .gsm file. `name` has its extension.
//
// # Safety
//
// `bytes` points to `size` bytes.
transom_status transom_library_load_bytes(const transom_library *library,
                                          transom_text name,
                                          const void *bytes,
                                          size_t size,
                                          transom_part **out);

void transom_part_free(transom_part *part);

size_t transom_part_parameter_count(const transom_part *part);

// With its stored value.
transom_status transom_part_parameter(const transom_part *part, size_t index, transom_parameter *out);

// The parameters after the edits of `run`, which may be null, with their choices and the diagnostics: JSON as from
// `transom params --json`, for transom_text_free.
transom_status transom_part_dialog(const transom_part *part, const transom_run *run, char **out);

// Frees what transom_part_dialog has made.
//
// # Safety
//
// `text` is null, or unchanged since then.
void transom_text_free(char *text);

// `run` may be null. A run that fails gives the status of its first error, and an output all the same.
transom_status transom_part_run(const transom_part *part, const transom_run *run, transom_output **out);

void transom_output_free(transom_output *output);

size_t transom_output_diagnostic_count(const transom_output *output);

transom_status transom_output_diagnostic(const transom_output *output, size_t index, transom_diagnostic *out);

// Prints, hotspots, quantities, the interface and the rest, as from `transom run --json`.
transom_status transom_output_json(const transom_output *output, const char **out);

transom_status transom_output_measures(const transom_output *output, transom_measures *out);

// All NaN if there is nothing.
transom_status transom_output_bounds(const transom_output *output, transom_box *out);

size_t transom_output_mesh_count(const transom_output *output);

transom_status transom_output_mesh(const transom_output *output, size_t index, transom_mesh *out);

size_t transom_output_instance_count(const transom_output *output);

transom_status transom_output_instance(const transom_output *output, size_t index, transom_instance *out);

size_t transom_output_material_count(const transom_output *output);

transom_status transom_output_material(const transom_output *output, size_t index, transom_material *out);

// The model or the drawing, in the format that the extension names, whole or not at all. `view` may be null.
transom_status transom_output_write(const transom_output *output, transom_text path, const transom_view *view);

transom_status transom_run_new(transom_run **out);

void transom_run_free(transom_run *run);

// Edits a parameter as the settings dialog would, in place of an earlier edit of it.
transom_status transom_run_set(transom_run *run, transom_text name, transom_value value);

transom_status transom_run_set_global(transom_run *run, transom_text name, transom_value value);

transom_status transom_run_set_script(transom_run *run, int32_t script);

transom_status transom_run_set_option(transom_run *run, int32_t option, double value);

// Reads the project's pens and surfaces from a TOML file.
transom_status transom_run_set_attributes(transom_run *run, transom_text path);

// For a property object's 2D script: the part that DRAWING2 and DRAWING3 show.
transom_status transom_run_set_listed(transom_run *run, const transom_part *part);

// Lets scripts write files below a folder.
transom_status transom_run_allow_write(transom_run *run, transom_text folder);

// Sets the callback for one of the TRANSOM_ON constants. Null removes it.
transom_status transom_run_on(transom_run *run, size_t event, transom_callback callback, void *user);

transom_status transom_run_set_cancel(transom_run *run, const transom_cancel *cancel);

transom_status transom_cancel_new(transom_cancel **out);

void transom_cancel_free(transom_cancel *cancel);

// Not for a signal handler: it takes a lock.
transom_status transom_cancel_now(const transom_cancel *cancel);

// Why the last call on this thread failed. Its texts live until the next one fails there.
transom_diagnostic transom_last_error(void);

// Such as "0.1.0".
const char *transom_version(void);

// `part` is for the rows that name none, and each row starts from `run`. Both may be null. 0 jobs are one a processor.
transom_status transom_batch_new(const transom_library *library,
                                 const transom_part *part,
                                 const transom_run *run,
                                 size_t jobs,
                                 transom_batch **out);

void transom_batch_free(transom_batch *batch);

// Adds a file for each row. {id} stands for its id.
transom_status transom_batch_add_output(transom_batch *batch, transom_text pattern);

// A .csv or .jsonl file.
transom_status transom_batch_set_report(transom_batch *batch, transom_text path);

// Skips the rows that an earlier batch has done.
transom_status transom_batch_set_resume(transom_batch *batch, bool resumes);

// Runs a .csv, .xlsx or .jsonl table, and counts the rows that failed. `each` may be null.
transom_status transom_batch_run(const transom_batch *batch,
                                 transom_text table,
                                 transom_each_outcome each,
                                 void *user,
                                 uint64_t *out);

// As transom_batch_new. With TRANSOM_2D as its script it is a floor plan.
transom_status transom_scene_new(const transom_library *library,
                                 const transom_part *part,
                                 const transom_run *run,
                                 size_t jobs,
                                 transom_scene **out);

void transom_scene_free(transom_scene *scene);

// Makes the rows of a table the only placements.
transom_status transom_scene_load(transom_scene *scene, transom_text table);

// Adds a placement, or replaces the one with its id. `part` and `placement` may be null.
//
// # Safety
//
// `edits` points to `count` edits.
transom_status transom_scene_set(transom_scene *scene,
                                 transom_text id,
                                 const transom_part *part,
                                 const transom_placement *placement,
                                 const transom_edit *edits,
                                 size_t count);

transom_status transom_scene_remove(transom_scene *scene, transom_text id);

transom_status transom_scene_set_global(transom_scene *scene, transom_text name, transom_value value);

// Reads the parts, macros and other files again.
transom_status transom_scene_reload(transom_scene *scene);

// Brings every placement up to date, and counts the runs that this took.
transom_status transom_scene_regenerate(transom_scene *scene, uint64_t *out);

transom_status transom_scene_outcomes(const transom_scene *scene, transom_each_outcome each, void *user);

transom_status transom_scene_measures(const transom_scene *scene, transom_measures *out);

// As transom_output_write.
transom_status transom_scene_write(const transom_scene *scene, transom_text path, const transom_view *view);

// Calls `each` once if the ray meets something.
transom_status transom_scene_pick(const transom_scene *scene, transom_ray ray, transom_each_pick each, void *user);

// Calls `each` with the ids of each two placements that collide.
transom_status transom_scene_clashes(const transom_scene *scene, transom_each_clash each, void *user);

transom_value transom_number(double number);

// The value points to `text`, and does not copy it.
transom_value transom_string(transom_text text);

// The value points to `text`, and does not copy it.
transom_value transom_json(transom_text text);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* TRANSOM_H */
