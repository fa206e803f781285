//! Every command and function, declared once.

/// Hands the table to a macro of the caller's. A row is `Id "NAME" Form "arguments" => function;`.
///
/// The function lives in the runtime's `commands`, or is `inline` where lowering emits instructions instead.
/// A row without one parses and is checked, and is an error when it runs. `signature.rs` explains the arguments.
#[macro_export]
macro_rules! builtin_table {
    ($reader:ident) => {
        $reader! {
            // Compiled to instructions of their own
            Abs "ABS" Number "x" => inline;
            Ceil "CEIL" Integer "x" => inline;
            Int "INT" Integer "x" => inline;
            Fra "FRA" Number "x" => inline;
            RoundInt "ROUND_INT" Integer "x" => inline;
            Sgn "SGN" Integer "x" => inline;
            Sqr "SQR" Real "x" => inline;
            Acs "ACS" Real "x" => inline;
            Asn "ASN" Real "x" => inline;
            Atn "ATN" Real "x" => inline;
            Cos "COS" Real "x" => inline;
            Sin "SIN" Real "x" => inline;
            Tan "TAN" Real "x" => inline;
            Exp "EXP" Real "x" => inline;
            Lgt "LGT" Real "x" => inline;
            Log "LOG" Real "x" => inline;
            Pi "PI" Real "" => inline;
            Not "NOT" Integer "x" => inline;
            Put "PUT" Anywhere "value, ..." => inline;
            Get "GET" Number "n" => inline;
            Use "USE" Number "n" => inline;
            Nsp "NSP" Integer "" => inline;
            HasKey "HASKEY" Integer "path" => inline;
            RemoveKey "REMOVEKEY" Integer "path" => inline;
            VarDim1 "VARDIM1" Integer "array" => inline;
            VarDim2 "VARDIM2" Integer "array" => inline;
            VarType "VARTYPE" Integer "value" => inline;

            // Numbers and strings
            Min "MIN" Number "x, ..." => numbers::min;
            Max "MAX" Number "x, ..." => numbers::max;
            Rnd "RND" Real "x" => numbers::random;
            BitTest "BITTEST" Integer "x, bit" => numbers::bit_test;
            BitSet "BITSET" Integer "x, bit [, on]" => numbers::bit_set;
            Str "STR" Text "format_or_x, x_or_length [, fractions]" => strings::format;
            Str2 "STR{2}" Text "format, x [, &extra]" => strings::format_with_extra;
            Split "SPLIT" Integer "string, format, &part, ..." => strings::split;
            StrLen "STRLEN" Integer "string" => strings::length;
            StrStr "STRSTR" Integer "string, wanted [, ignore_case]" => strings::find;
            StrSub "STRSUB" Text "string, start, count" => strings::substring;
            StrToUpper "STRTOUPPER" Text "string" => strings::to_upper;
            StrToLower "STRTOLOWER" Text "string" => strings::to_lower;
            Stw "STW" Real "string" => lettering::width;

            // The host
            Print "PRINT" Anywhere "[value, ...]" => host::print;
            Breakpoint "BREAKPOINT" Anywhere "condition" => host::declaration;
            FileDependence "FILE_DEPENDENCE" Anywhere "$name, ..." => host::declaration;
            StrayNext "NEXT without FOR" Anywhere "" => host::stray_next;
            Req "REQ" Number "question" => requests::req;
            Request "REQUEST" Integer "question, subject [, &answer, ...]" => requests::request;
            Request2 "REQUEST{2}" Integer "question, subject, key [, &answer, ...]" => requests::request;
            Request3 "REQUEST{3}" Integer "question, name, array [, &answer, ...]" => requests::request;
            Request4 "REQUEST{4}" Integer "question, subject, index, key [, &answer, ...]" => requests::request;
            ApplicationQuery "APPLICATION_QUERY" Integer "extension, query [, &answer, ...]"
                => requests::application_query;
            LibraryGlobal "LIBRARYGLOBAL" Integer "object, parameter, &value" => requests::library_global;
            ParValueDescription "PARVALUE_DESCRIPTION" Text "^parameter [, row, column]"
                => settings::value_description;

            // Files and add-ons
            Open "OPEN" Integer "filter, file, options" => channels::open;
            Input "INPUT" Integer "channel, record, field, &value, ..." => channels::input;
            Output "OUTPUT" Anywhere "channel, record, field, value, ..." => channels::output;
            Close "CLOSE" Anywhere "channel" => channels::close;
            InitAddOnScope "INITADDONSCOPE" Integer "extension, first, second" => channels::open;
            PrepareFunction "PREPAREFUNCTION" Anywhere "channel, function, value, ..." => channels::output;
            CallFunction "CALLFUNCTION" Integer "channel, function, argument [, &result, ...]" => channels::input;
            CloseAddOnScope "CLOSEADDONSCOPE" Anywhere "channel" => channels::close;

            // Transformations
            AddX "ADDX" Model "dx" => transformations::add_x;
            AddY "ADDY" Model "dy" => transformations::add_y;
            AddZ "ADDZ" Model "dz" => transformations::add_z;
            Add "ADD" Model "dx, dy, dz" => transformations::add;
            MulX "MULX" Model "mx" => transformations::mul_x;
            MulY "MULY" Model "my" => transformations::mul_y;
            MulZ "MULZ" Model "mz" => transformations::mul_z;
            Mul "MUL" Model "mx, my, mz" => transformations::mul;
            RotX "ROTX" Model "angle" => transformations::rot_x;
            RotY "ROTY" Model "angle" => transformations::rot_y;
            RotZ "ROTZ" Model "angle" => transformations::rot_z;
            Rot "ROT" Model "x, y, z, angle" => transformations::rot;
            Xform "XFORM" Model "a11, a12, a13, a14, a21, a22, a23, a24, a31, a32, a33, a34" => transformations::xform;
            Add2D "ADD2" Drawing "x, y" => transformations::add_2d;
            Mul2D "MUL2" Drawing "x, y" => transformations::mul_2d;
            Rot2D "ROT2" Drawing "angle" => transformations::rot_z;
            Del "DEL" ModelOrDrawing "n [, first] / TOP" => transformations::delete;
            Ntr "NTR" Integer "" => transformations::count;

            // Attributes
            Resol "RESOL" Anywhere "n" => attributes::resol;
            Radius "RADIUS" Anywhere "smallest, largest" => attributes::radius;
            Toler "TOLER" Anywhere "d" => attributes::toler;
            Pen "PEN" Anywhere "pen" => attributes::pen;
            Model "MODEL" Model "WIRE|SURFACE|SOLID" => attributes::model;
            Shadow "SHADOW" Model "ON|OFF|AUTO [, ON|OFF]" => attributes::shadow;
            Material "MATERIAL" Model "$material" => attributes::material;
            BuildingMaterial "BUILDING_MATERIAL" Model "$material [, fill_pen, back_pen, override] / DEFAULT"
                => attributes::building_material;
            SectFill "SECT_FILL" Model "$fill, back_pen, fill_pen, contour_pen" => attributes::section;
            SectAttrs "SECT_ATTRS" Model "$fill, back_pen, fill_pen, contour_pen [, $line_type]" => attributes::section;
            SectAttrs2 "SECT_ATTRS{2}" Model "contour_pen [, $line_type]" => attributes::section_contour;
            Fill "FILL" Drawing "$fill" => drafting::fill;
            LineType "LINE_TYPE" Drawing "$line_type" => drafting::line_type;
            LineProperty "LINE_PROPERTY" Drawing "property" => drafting::line_property;
            DrawIndex "DRAWINDEX" Drawing "index" => drafting::draw_index;
            Style "STYLE" Anywhere "$style" => lettering::style;
            Ind "IND" Integer "MATERIAL|BUILDING_MATERIAL|FILL|LINE_TYPE|STYLE|TEXTURE|PROFILE_ATTR, $name [, index]"
                => attributes::index;
            DefineMaterial "DEFINE MATERIAL" Anywhere "$name; type, red, green, blue, ... / BASED_ON PARAMETERS \
ADDITIONAL_DATA" => attributes::define_material;
            DefineTexture "DEFINE TEXTURE" Anywhere "$name; picture, width, height, mask, angle"
                => pictures::define_texture;
            DefineStyle "DEFINE STYLE" Anywhere "$name; $font, size, anchor, face" => lettering::define_style;
            DefineStyle2 "DEFINE STYLE{2}" Anywhere "$name; $font, size, face" => lettering::define_style_2;
            DefineFill "DEFINE FILL" Anywhere "$name; pattern, ... / FILLTYPES_MASK ADDITIONAL_DATA"
                => drafting::define_fill;
            DefineFillA "DEFINE FILLA" Anywhere "$name; pattern, ... / FILLTYPES_MASK ADDITIONAL_DATA"
                => drafting::define_fill;
            DefineSymbolFill "DEFINE SYMBOL_FILL" Anywhere "$name; pattern, ... / FILLTYPES_MASK PARAMETERS \
ADDITIONAL_DATA"
                => drafting::define_fill;
            DefineSolidFill "DEFINE SOLID_FILL" Anywhere "$name; / FILLTYPES_MASK ADDITIONAL_DATA"
                => drafting::define_fill;
            DefineEmptyFill "DEFINE EMPTY_FILL" Anywhere "$name; / FILLTYPES_MASK ADDITIONAL_DATA"
                => drafting::define_fill;
            DefineLinearGradientFill "DEFINE LINEAR_GRADIENT_FILL" Anywhere "$name; / FILLTYPES_MASK ADDITIONAL_DATA"
                => drafting::define_fill;
            DefineRadialGradientFill "DEFINE RADIAL_GRADIENT_FILL" Anywhere "$name; / FILLTYPES_MASK ADDITIONAL_DATA"
                => drafting::define_fill;
            DefineTranslucentFill "DEFINE TRANSLUCENT_FILL" Anywhere "$name; pattern, ... / FILLTYPES_MASK \
ADDITIONAL_DATA"
                => drafting::define_fill;
            DefineImageFill "DEFINE IMAGE_FILL" Anywhere "$name; picture, pattern, ... / FILLTYPES_MASK \
ADDITIONAL_DATA"
                => drafting::define_fill;
            DefineLineType "DEFINE LINE_TYPE" Anywhere "$name; spacing, n, {length}*n / ADDITIONAL_DATA"
                => drafting::define_line_type;
            DefineSymbolLine "DEFINE SYMBOL_LINE" Anywhere "$name; dash, gap, $macro / PARAMETERS ADDITIONAL_DATA"
                => drafting::define_line_type;
            Paragraph "PARAGRAPH" Anywhere "$name; alignment, first_indent, left_indent, right_indent, spacing [, \
tab, ...]" => lettering::paragraph;
            ParagraphText "PARAGRAPH text" Anywhere "text" => lettering::paragraph_text;
            EndParagraph "ENDPARAGRAPH" Anywhere "" => lettering::end_paragraph;
            TextBlock "TEXTBLOCK" Anywhere "$name; width, anchor, angle, width_factor, spacing, fixed_height, \
paragraph, ..." => lettering::text_block;
            TextBlockCounted "TEXTBLOCK_" Anywhere "$name; width, anchor, angle, width_factor, spacing, \
fixed_height, n, {paragraph}*n" => lettering::counted_text_block;

            // Basic shapes
            Block "BLOCK" Model "a, b, c" => shapes::block;
            Brick "BRICK" Model "a, b, c" => shapes::block;
            Cylind "CYLIND" Model "h, r" => shapes::cylinder;
            Sphere "SPHERE" Model "r" => shapes::sphere;
            Ellips "ELLIPS" Model "h, r" => shapes::half_ellipsoid;
            Cone "CONE" Model "h, r1, r2, alpha1, alpha2" => shapes::cone;
            Armc "ARMC" Model "r1, r2, l, h, d, alpha" => revolved::armc;
            Arme "ARME" Model "l, r1, r2, h, d" => revolved::arme;
            Elbow "ELBOW" Model "r1, alpha, r2" => revolved::elbow;

            // Prisms, slabs, walls and roofs
            Prism "PRISM" Model "n, h, {x, y}*n" => prisms::prism;
            PrismStatus "PRISM_" Model "n, h, {x, y, s}*n" => prisms::prism_with_status;
            CPrism "CPRISM_" Model "$top, $bottom, $side, n, h, {x, y, s}*n" => prisms::cprism;
            CPrism2 "CPRISM_{2}" Model "$top, $bottom, $side, n, h, {x, y, alpha, s, $mat}*n" => prisms::cprism_2;
            CPrism3 "CPRISM_{3}" Model "$top, $bottom, $side, mask, n, h, {x, y, alpha, s, $mat}*n" => prisms::cprism_3;
            CPrism4 "CPRISM_{4}" Model "$top, $bottom, $side, mask, n, h, {x, y, alpha, s, $mat}*n" => prisms::cprism_3;
            BPrism "BPRISM_" Model "$top, $bottom, $side, n, h, radius, {x, y, s}*n" => slabs::bprism;
            FPrism "FPRISM_" Model "$top, $bottom, $side, $hill, n, thickness, angle, hill_height, {x, y, s}*n"
                => slabs::fprism;
            HPrism "HPRISM_" Model "$top, $bottom, $side, $hill, n, thickness, angle, hill_height, status, {x, y, \
s}*n" => slabs::hprism;
            SPrism "SPRISM_" Model "$top, $bottom, $side, n, xb, yb, xe, ye, h, angle, {x, y, s}*n"
                => slabs::sprism;
            SPrism2 "SPRISM_{2}" Model "$top, $bottom, $side, n, xtb, ytb, xte, yte, top_z, top_angle, xbb, ybb, \
xbe, ybe, bottom_z, bottom_angle, {x, y, s, $mat}*n" => slabs::sprism_2;
            SPrism3 "SPRISM_{3}" Model "$top, $bottom, $side, mask, n, xtb, ytb, xte, yte, top_z, top_angle, xbb, \
ybb, xbe, ybe, bottom_z, bottom_angle, {x, y, s, $mat}*n" => slabs::sprism_3;
            SPrism4 "SPRISM_{4}" Model "$top, $bottom, $side, mask, n, xtb, ytb, xte, yte, top_z, top_angle, xbb, \
ybb, xbe, ybe, bottom_z, bottom_angle, {x, y, s, $mat}*n" => slabs::sprism_3;
            Slab "SLAB" Model "n, h, {x, y, z}*n" => slabs::slab;
            SlabStatus "SLAB_" Model "n, h, {x, y, z, s}*n" => slabs::slab_with_status;
            CSlab "CSLAB_" Model "$top, $bottom, $side, n, h, {x, y, z, s}*n" => slabs::cslab;
            CWall "CWALL_" Model "$left, $right, $side, height, x1, x2, x3, x4, t, mask1, mask2, mask3, mask4, n, \
{x_start, y_low, x_end, y_high, frame}*n, m, {a, b, c, d}*m" => walls::cwall;
            BWall "BWALL_" Model "$left, $right, $side, height, x1, x2, x3, x4, t, radius, mask1, mask2, mask3, \
mask4, n, {x_start, y_low, x_end, y_high, frame}*n, m, {a, b, c, d}*m" => walls::bwall;
            XWall "XWALL_" Model "$left, $right, $vertical, $horizontal, height, x1, x2, x3, x4, y1, y2, y3, y4, t, \
radius, log_height, log_offset, mask1, mask2, mask3, mask4, n, {x_start, y_low, x_end, y_high, \
frame}*n, m, {a, b, c, d}*m, status" => walls::xwall;
            XWall2 "XWALL_{2}" Model "$left, $right, $vertical, $horizontal, height, x1, x2, x3, x4, y1, y2, y3, y4, \
t, radius, log_height, log_offset, mask1, mask2, mask3, mask4, n, {x_start, y_low, x_end, y_high, \
sill_depth, frame}*n, m, {a, b, c, d}*m, status" => walls::xwall_2;
            XWall3 "XWALL_{3}" Model "$left, $right, $vertical, $horizontal, height, x1, x2, x3, x4, y1, y2, y3, y4, \
t, radius, log_height, log_offset, mask1, mask2, mask3, mask4, n, {x_start, y_low, x_end, y_high, \
sill_depth, frame}*n, m, {a, b, c, d}*m, status" => walls::xwall_3;
            Beam "BEAM" Model "$left, $right, $vertical, $top, $bottom, height, x1, x2, x3, x4, y1, y2, y3, y4, t, \
mask1, mask2, mask3, mask4" => walls::beam;
            CRoof "CROOF_" Model "$top, $bottom, $side, n, xb, yb, xe, ye, height, angle, thickness, {x, y, alpha, \
s}*n" => slabs::croof;
            CRoof2 "CROOF_{2}" Model "$top, $bottom, $side, n, xb, yb, xe, ye, height, angle, thickness, {x, y, \
alpha, s, $mat}*n" => slabs::croof_2;
            CRoof3 "CROOF_{3}" Model "$top, $bottom, $side, mask, n, xb, yb, xe, ye, height, angle, thickness, {x, \
y, alpha, s, $mat}*n" => slabs::croof_3;
            CRoof4 "CROOF_{4}" Model "$top, $bottom, $side, mask, n, xb, yb, xe, ye, height, angle, thickness, {x, \
y, alpha, s, $mat}*n" => slabs::croof_3;
            PolyRoof "POLYROOF" Model "$inner, k, m, n, offset, thickness, clip_above, ..." => roofs::polyroof;
            PolyRoof2 "POLYROOF{2}" Model "$inner, k, m, n, offset, thickness, total, clip_above, ..."
                => roofs::polyroof_2;
            PolyRoof3 "POLYROOF{3}" Model "$inner, mask, k, m, n, offset, thickness, total, clip_above, ..."
                => roofs::polyroof_3;
            PolyRoof4 "POLYROOF{4}" Model "$inner, mask, k, m, n, offset, thickness, total, clip_above, ..."
                => roofs::polyroof_3;
            Mesh "MESH" Model "a, b, m, n, mask, {z}*(m*n)" => terrain::mesh;

            // Planar shapes
            Line "LIN_" Model "x1, y1, z1, x2, y2, z2" => planar::line;
            Rect "RECT" Model "a, b" => planar::rectangle;
            Poly "POLY" Model "n, {x, y}*n" => planar::polygon;
            PolyStatus "POLY_" Model "n, {x, y, s}*n" => planar::polygon_with_status;
            Plane "PLANE" Model "n, {x, y, z}*n" => planar::plane;
            PlaneStatus "PLANE_" Model "n, {x, y, z, s}*n" => planar::plane_with_status;
            Circle "CIRCLE" Model "r" => planar::circle;
            Arc "ARC" Model "r, alpha, beta" => planar::arc;

            // Shapes from polylines
            Extrude "EXTRUDE" Model "n, dx, dy, dz, mask, {x, y, s}*n" => swept::extrude;
            Pyramid "PYRAMID" Model "n, h, mask, {x, y, s}*n" => swept::pyramid;
            Revolve "REVOLVE" Model "n, alpha, mask, {x, y, s}*n" => revolved::revolve;
            Revolve2 "REVOLVE{2}" Model "n, start, sweep, mask, $caps, {x, y, s, $mat}*n" => revolved::revolve_2;
            Revolve3 "REVOLVE{3}" Model "n, start, sweep, snap_start, snap_sweep, mask, $caps, {x, y, s, $mat}*n"
                => revolved::revolve_3;
            Revolve4 "REVOLVE{4}" Model "n, start, sweep, snap_start, snap_sweep, mask, $caps, {x, y, s, $mat}*n"
                => revolved::revolve_4;
            Revolve5 "REVOLVE{5}" Model "n, start, sweep, snap_start, snap_sweep, mask, $caps, {x, y, s, $mat}*n"
                => revolved::revolve_4;
            Ruled "RULED" Model "n, mask, {u, v, s}*n, {x, y, z}*n" => swept::ruled;
            Ruled2 "RULED{2}" Model "n, mask, {u, v, s}*n, {x, y, z}*n" => swept::ruled_2;
            RuledSegmented "RULEDSEGMENTED" Model "n, mask, {x, y, z, s}*n, {x, y, z}*n" => swept::segmented;
            RuledSegmented2 "RULEDSEGMENTED{2}" Model "$first, $second, n, mask, texture_mode, {x, y, z, s, $mat}*n, \
{x, y, z}*n" => swept::segmented_2;
            Sweep "SWEEP" Model "n, m, alpha, scale, mask, {u, v, s}*n, {x, y, z}*m" => swept::sweep;
            Tube "TUBE" Model "n, m, mask, {u, w, s}*n, {x, y, z, angle}*m" => swept::tube;
            Tube2 "TUBE{2}" Model "$end, $start, $cut, n, m, mask, {u, w, s, $mat}*n, {x, y, z, angle}*m"
                => swept::tube_2;
            TubeA "TUBEA" Model "n, m, mask, {u, w, s}*n, {x, y, z}*m" => swept::tubea;
            Coons "COONS" Model "n, m, mask, {x, y, z}*(2*n+2*m)" => terrain::coons;
            Coons2 "COONS{2}" Model "n, m, mask, {x, y, z}*(2*n+2*m)" => terrain::coons_2;
            Mass "MASS" Model "$top, $bottom, $side, n, m, mask, h, {x, y, z, s}*(n+m)" => terrain::mass;
            Mass2 "MASS{2}" Model "$top, $bottom, $side, n, m, mask, h, {x, y, z, s}*(n+m)" => terrain::mass_2;

            // Shells
            ExtrudedShell "EXTRUDEDSHELL" Model "$top, $bottom, $side1, $side2, $side3, $side4, $inner, n, offset, \
thickness, flipped, trimming, ..." => shells::extruded;
            ExtrudedShell2 "EXTRUDEDSHELL{2}" Model "$top, $bottom, $side1, $side2, $side3, $side4, $inner, n, \
status, offset, thickness, flipped, trimming, ..." => shells::extruded_2;
            ExtrudedShell3 "EXTRUDEDSHELL{3}" Model "$top, $bottom, $side1, $side2, $side3, $side4, $inner, n, \
status, offset, thickness, flipped, trimming, ..." => shells::extruded_2;
            RevolvedShell "REVOLVEDSHELL" Model "$top, $bottom, $side1, $side2, $side3, $side4, $inner, n, offset, \
thickness, flipped, trimming, start, sweep, ..." => shells::revolved;
            RevolvedShell2 "REVOLVEDSHELL{2}" Model "$top, $bottom, $side1, $side2, $side3, $side4, $inner, n, \
status, offset, thickness, flipped, trimming, start, sweep, ..." => shells::revolved_2;
            RevolvedShell3 "REVOLVEDSHELL{3}" Model "$top, $bottom, $side1, $side2, $side3, $side4, $inner, n, \
status, offset, thickness, flipped, trimming, start, sweep, ..." => shells::revolved_2;
            AngularShell "REVOLVEDSHELLANGULAR" Model "$top, $bottom, $side1, $side2, $side3, $side4, $inner, n, \
offset, thickness, flipped, trimming, start, sweep, division, segments, ..."
                => shells::angular;
            AngularShell2 "REVOLVEDSHELLANGULAR{2}" Model "$top, $bottom, $side1, $side2, $side3, $side4, $inner, n, \
status, offset, thickness, flipped, trimming, start, sweep, division, segments, ..."
                => shells::angular_2;
            AngularShell3 "REVOLVEDSHELLANGULAR{3}" Model "$top, $bottom, $side1, $side2, $side3, $side4, $inner, n, \
status, offset, thickness, flipped, trimming, start, sweep, division, segments, ..."
                => shells::angular_2;
            RuledShell "RULEDSHELL" Model "$top, $bottom, $side1, $side2, $side3, $side4, $inner, n, m, g, offset, \
thickness, flipped, trimming, ..." => shells::ruled;
            RuledShell2 "RULEDSHELL{2}" Model "$top, $bottom, $side1, $side2, $side3, $side4, $inner, n, m, g, \
status, offset, thickness, flipped, trimming, ..." => shells::ruled_2;
            RuledShell3 "RULEDSHELL{3}" Model "$top, $bottom, $side1, $side2, $side3, $side4, $inner, n, m, g, \
status, offset, thickness, flipped, trimming, ..." => shells::ruled_2;

            // Primitives
            Vert "VERT" Model "x, y, z [, hard]" => primitives::vertex;
            Vert2 "VERT{2}" Model "x, y, z, hard" => primitives::vertex;
            Teve "TEVE" Model "x, y, z, u, v" => primitives::textured_vertex;
            Vect "VECT" Model "x, y, z" => primitives::vector;
            Edge "EDGE" Model "vertex1, vertex2, polygon1, polygon2, status" => primitives::edge;
            Pgon "PGON" Model "n, vector, status, {edge}*n" => primitives::polygon;
            Pgon2 "PGON{2}" Model "n, vector, status, wrap, ..." => primitives::polygon_2;
            Pgon3 "PGON{3}" Model "n, vector, status, method, flags, ..." => primitives::polygon_3;
            Pipg "PIPG" Model "picture, a, b, mask, n, vector, status, {edge}*n"
                => primitives::picture_polygon;
            Coor "COOR" Model "wrap, origin, x_end, y_end, z_end" => wrapping::texture_frame;
            Coor2 "COOR{2}" Model "method, flags, origin, x_end, y_end, z_end" => wrapping::texture_frame_2;
            Coor3 "COOR{3}" Model "method, flags, ox, oy, oz, xx, xy, xz, yx, yy, yz, zx, zy, zz"
                => wrapping::texture_frame_3;
            Body "BODY" Model "status" => primitives::body;
            Base "BASE" Model "" => primitives::base;
            NurbsCurve2D "NURBSCURVE2D" Model "degree, n, {knot}*(degree+n+1), {x, y, w}*n" => nurbs::curve_2d;
            NurbsCurve3D "NURBSCURVE3D" Model "degree, n, {knot}*(degree+n+1), {x, y, z, w}*n" => nurbs::curve_3d;
            NurbsSurface "NURBSSURFACE" Model "du, dv, nu, nv, {knot}*(du+nu+dv+nv+2), {x, y, z, w}*(nu*nv)"
                => nurbs::surface;
            NurbsVert "NURBSVERT" Model "x, y, z, hard, tolerance" => nurbs::vertex;
            NurbsEdge "NURBSEDGE" Model "vertex1, vertex2, curve, t0, t1, status, tolerance" => nurbs::edge;
            NurbsTrim "NURBSTRIM" Model "edge, curve, t0, t1, tolerance" => nurbs::trim;
            NurbsTrimSingular "NURBSTRIMSINGULAR" Model "vertex, curve, t0, t1, tolerance" => nurbs::singular_trim;
            NurbsFace "NURBSFACE" Model "n, surface, tolerance, {trim}*n" => nurbs::face;
            NurbsFace2 "NURBSFACE{2}" Model "n, surface, tolerance, method, flags, {x, y, z}*4, {trim}*n"
                => nurbs::face_2;
            NurbsLump "NURBSLUMP" Model "n, {face}*n" => nurbs::lump;
            NurbsBody "NURBSBODY" Model "shadow, least_smooth, most_smooth" => nurbs::body;

            // Other things in the model
            Hotspot "HOTSPOT" Model "x, y, z [, id, ^parameter, flags, ^shown, description]" => guides::hotspot;
            Hotline "HOTLINE" Model "x1, y1, z1, x2, y2, z2 [, id]" => guides::hotline;
            Hotarc "HOTARC" Model "r, alpha, beta [, id]" => guides::hotarc;
            Light "LIGHT" Model "red, green, blue, shadow, radius, alpha, beta, angle_falloff, near, far, \
distance_falloff / ADDITIONAL_DATA" => lights::light;
            Picture "PICTURE" Model "picture, a, b, mask" => pictures::picture;
            Text "TEXT" Model "depth, zero, text" => lettering::text;
            RichText "RICHTEXT" Model "x, y, height, zero, $block" => lettering::rich_text;
            PointCloud "POINTCLOUD" Model "$file";
            Binary "BINARY" Model "mode [, section, element]" => host::undecoded;

            // Cuts
            CutPlane "CUTPLANE" Model "[x, y, z, side, status]" => cuts::plane;
            CutPlane2 "CUTPLANE{2}" Model "angle [, status, z, side, status]" => cuts::plane_2;
            CutPlane3 "CUTPLANE{3}" Model "[x, y, z, side, status]" => cuts::plane_3;
            CutPoly "CUTPOLY" Model "n, {x, y}*n [, x, y, z]" => cutters::poly;
            CutPolyA "CUTPOLYA" Model "n, status, d, {x, y, mask}*n [, x, y, z]" => cutters::poly_a;
            CutShape "CUTSHAPE" Model "d [, status]" => cutters::shape;
            CutForm "CUTFORM" Model "n, method, status, rx, ry, rz, d, ..." => cutters::form;
            CutForm2 "CUTFORM{2}" Model "n, method, status, rx, ry, rz, d, ..." => cutters::form;
            CutEnd "CUTEND" Model "" => cuts::end;
            WallHole "WALLHOLE" Model "n, status, {x, y, mask}*n [, x, y, z]" => cutters::wall_hole;
            WallNiche "WALLNICHE" Model "n, method, status, rx, ry, rz, d, ..." => cutters::wall_niche;

            // Groups
            Group "GROUP" Model "$name" => groups::begin;
            EndGroup "ENDGROUP" Model "" => groups::end;
            PlaceGroup "PLACEGROUP" Model "$group" => groups::place;
            KillGroup "KILLGROUP" Model "$group" => groups::kill;
            AddGroup "ADDGROUP" Group "$a, $b" => groups::unite;
            AddGroup2 "ADDGROUP{2}" Group "$a, $b, edge_pen, $mat, face_pen [, status]" => groups::unite;
            AddGroup3 "ADDGROUP{3}" Group "$a, $b, edge_pen, $mat, face_pen [, status]" => groups::unite;
            SubGroup "SUBGROUP" Group "$a, $b" => groups::subtract;
            SubGroup2 "SUBGROUP{2}" Group "$a, $b, edge_pen, $mat, face_pen [, status]" => groups::subtract;
            SubGroup3 "SUBGROUP{3}" Group "$a, $b, edge_pen, $mat, face_pen [, status]" => groups::subtract;
            IsectGroup "ISECTGROUP" Group "$a, $b" => groups::intersect;
            IsectGroup2 "ISECTGROUP{2}" Group "$a, $b, edge_pen, $mat, face_pen [, status]" => groups::intersect;
            IsectGroup3 "ISECTGROUP{3}" Group "$a, $b, edge_pen, $mat, face_pen [, status]" => groups::intersect;
            IsectLines "ISECTLINES" Group "$a, $b" => groups::intersection_lines;
            SweepGroup "SWEEPGROUP" Group "$group, x, y, z" => groups::sweep;
            SweepGroup2 "SWEEPGROUP{2}" Group "$group, x, y, z" => groups::sweep_2;
            SweepGroup3 "SWEEPGROUP{3}" Group "$group, x, y, z, edge_pen, $mat, face_pen, method" => groups::sweep_3;
            SweepGroup4 "SWEEPGROUP{4}" Group "$group, x, y, z, edge_pen, $mat, face_pen, method, status" => groups::sweep_3;
            SweepGroup5 "SWEEPGROUP{5}" Group "$group, x, y, z, edge_pen, $mat, face_pen, method, status" => groups::sweep_3;
            CreateGroupWithMaterial "CREATEGROUPWITHMATERIAL" Group "$group, what, pen, $mat" => groups::restyle;

            // Drawings
            Hotspot2D "HOTSPOT2" Drawing "x, y [, id, ^parameter, flags, ^shown, description]" => guides::hotspot_2d;
            Hotline2D "HOTLINE2" Drawing "x1, y1, x2, y2 [, id]" => guides::hotline_2d;
            Hotarc2D "HOTARC2" Drawing "x, y, r, alpha, beta [, id]" => guides::hotarc_2d;
            Line2D "LINE2" Drawing "x1, y1, x2, y2" => strokes::line;
            Rect2D "RECT2" Drawing "x1, y1, x2, y2" => strokes::rectangle;
            Poly2D "POLY2" Drawing "n, frame_fill, {x, y}*n" => polygons::polygon;
            Poly2DStatus "POLY2_" Drawing "n, frame_fill, {x, y, s}*n" => polygons::polygon;
            Poly2DA "POLY2_A" Drawing "n, frame_fill, fill_pen, {x, y, s}*n" => polygons::polygon;
            Poly2DB "POLY2_B" Drawing "n, frame_fill, fill_pen, back_pen, {x, y, s}*n" => polygons::polygon;
            Poly2DB2 "POLY2_B{2}" Drawing "n, frame_fill, fill_pen, back_pen, ox, oy, fill_angle, {x, y, s}*n"
                => polygons::polygon;
            Poly2DB3 "POLY2_B{3}" Drawing "n, frame_fill, fill_pen, back_pen, ox, oy, mxx, mxy, myx, myy, {x, y, \
s}*n" => polygons::polygon;
            Poly2DB4 "POLY2_B{4}" Drawing "n, frame_fill, fill_pen, back_pen, ox, oy, mxx, mxy, myx, myy, radius, \
{x, y, s}*n" => polygons::polygon;
            Poly2DB5 "POLY2_B{5}" Drawing "n, frame_fill, category, distortion, fill_pen, back_pen, ox, oy, mxx, \
mxy, myx, myy, radius, {x, y, s}*n" => polygons::polygon;
            Poly2DB6 "POLY2_B{6}" Drawing "n, frame_fill, category, distortion, fill_pen, back_pen, ox, oy, mxx, \
mxy, myx, myy, radius, {x, y, s, pen, $line_type}*n" => polygons::polygon;
            Arc2D "ARC2" Drawing "x, y, r, alpha, beta" => strokes::arc;
            Circle2D "CIRCLE2" Drawing "x, y, r" => strokes::circle;
            Spline2D "SPLINE2" Drawing "n, status, {x, y, angle}*n" => strokes::spline;
            Spline2DA "SPLINE2A" Drawing "n, status, {x, y, angle, before, after}*n" => strokes::spline;
            Picture2D "PICTURE2" Drawing "picture, a, b, mask" => pictures::picture_2d;
            Picture2D2 "PICTURE2{2}" Drawing "picture, a, b, mask" => pictures::picture_2d;
            Text2D "TEXT2" Drawing "x, y, text" => lettering::text_2d;
            RichText2D "RICHTEXT2" Drawing "x, y, $block" => lettering::rich_text_2d;
            Fragment2D "FRAGMENT2" Drawing "index [, use_current] / ALL" => fragments::fragment;
            Project2D "PROJECT2" Drawing "code, angle, method" => projections::project;
            Project2D2 "PROJECT2{2}" Drawing "code, angle, method [, back_pen, ox, oy, fill_angle]"
                => projections::project;
            Project2D3 "PROJECT2{3}" Drawing "code, angle, method, parts [, back_pen, ox, oy, fill_angle] / \
PARAMETERS" => projections::project;
            Project2D4 "PROJECT2{4}" Drawing "code, angle, transparent, guides, k, ... / PARAMETERS"
                => projections::project_slices;
            Drawing2D "DRAWING2" Drawing "[is_label]" => projections::listed_drawing;
            Drawing3D "DRAWING3" Drawing "code, angle, method" => projections::project;
            Drawing3D2 "DRAWING3{2}" Drawing "code, angle, method [, back_pen, ox, oy, fill_angle]"
                => projections::project;
            Drawing3D3 "DRAWING3{3}" Drawing "code, angle, method, parts [, back_pen, ox, oy, fill_angle] / \
PARAMETERS" => projections::project;
            WallHole2D "WALLHOLE2" Drawing "n, frame_fill, fill_pen, back_pen, ox, oy, fill_angle, {x, y, s}*n"
                => polygons::polygon;
            WallHole2D2 "WALLHOLE2{2}" Drawing "n, frame_fill, category, distortion, fill_pen, back_pen, ox, oy, \
mxx, mxy, myx, myy, radius, {x, y, s}*n" => polygons::polygon;
            WallBlock2D "WALLBLOCK2" Drawing "n, frame_fill, fill_pen, back_pen, ox, oy, fill_angle, {x, y, s}*n"
                => polygons::polygon;
            WallBlock2D2 "WALLBLOCK2{2}" Drawing "n, frame_fill, category, distortion, fill_pen, back_pen, ox, oy, \
mxx, mxy, myx, myy, radius, {x, y, s}*n" => polygons::polygon;
            WallLine2D "WALLLINE2" Drawing "x1, y1, x2, y2" => strokes::line;
            WallArc2D "WALLARC2" Drawing "x, y, r, alpha, beta" => strokes::arc;

            // The parameter script
            Parameters "PARAMETERS" Settings "[...]" => settings::parameters;
            Values "VALUES" Settings "$parameter; ... / CUSTOM RANGE FILLTYPES_MASK PROFILETYPES_MASK"
                => settings::values;
            Values2 "VALUES{2}" Settings "$parameter; ... / CUSTOM RANGE" => settings::described_values;
            Lock "LOCK" Settings "$parameter, ... / ALL" => settings::lock;
            HideParameter "HIDEPARAMETER" Settings "$parameter, ... / ALL" => settings::hide;

            // The properties script
            DatabaseSet "DATABASE_SET" Properties "$name; [descriptors, components, units, keys, criteria, schemes]"
                => quantities::database_set;
            Descriptor "DESCRIPTOR" Properties "text [, code, key]" => quantities::descriptor;
            Component "COMPONENT" Properties "name, quantity, unit [, proportional_to, code, key, unit_code]"
                => quantities::component;
            RefDescriptor "REF DESCRIPTOR" Properties "code [, key]" => quantities::stored_descriptor;
            RefComponent "REF COMPONENT" Properties "code [, key, factor]" => quantities::stored_component;
            BinaryProp "BINARYPROP" Properties "" => host::undecoded;
            Position "POSITION" Properties "element / WALLS COLUMNS BEAMS DOORS WINDOWS OBJECTS CEILS PITCHED_ROOFS \
HIP_ROOFS LIGHTS HATCHES ROOMS MESHES" => quantities::position;
            Drawing "DRAWING" Properties "" => quantities::drawing;
            Surface3D "SURFACE3D" Real "" => quantities::surface;
            Volume3D "VOLUME3D" Real "" => quantities::volume;

            // Migration
            SetMigrationGuid "SETMIGRATIONGUID" Migration "guid" => migration::set_guid;
            NewParameter "NEWPARAMETER" Migration "name, type [, rows, columns]" => migration::new_parameter;
            StoredParValue "STORED_PAR_VALUE" Integer "name, &value" => migration::stored_value;
            DeletedParValue "DELETED_PAR_VALUE" Integer "name, &value" => migration::stored_value;

            // The interface script
            UiDialog "UI_DIALOG" Interface "title [, width, height]" => interface::dialog;
            UiPage "UI_PAGE" Interface "page [, parent, title, picture]" => interface::page;
            UiCurrentPage "UI_CURRENT_PAGE" Interface "page" => interface::current_page;
            UiButton "UI_BUTTON" Interface "action, text, x, y [, width, height, id, url] / UI_PREV UI_NEXT \
UI_FUNCTION UI_LINK UI_OK UI_CANCEL UI_TOOLTIP" => interface::control;
            UiPictButton "UI_PICT_BUTTON" Interface "action, text, picture, x, y, width, height [, id, url] / UI_PREV \
UI_NEXT UI_FUNCTION UI_LINK UI_OK UI_CANCEL UI_TOOLTIP" => interface::control;
            UiSeparator "UI_SEPARATOR" Interface "x1, y1, x2, y2" => interface::control;
            UiGroupBox "UI_GROUPBOX" Interface "text, x, y, width, height" => interface::control;
            UiPict "UI_PICT" Interface "picture, x, y [, width, height, mask] / UI_TOOLTIP" => interface::control;
            UiStyle "UI_STYLE" Interface "size, face" => interface::style;
            UiOutfield "UI_OUTFIELD" Interface "text, x, y [, width, height, flags] / UI_TOOLTIP"
                => interface::control;
            UiInfield "UI_INFIELD" Interface "$parameter, x, y, width, height, ... / UI_TOOLTIP"
                => interface::control;
            UiInfield2 "UI_INFIELD{2}" Interface "^parameter, x, y, width, height, ... / UI_TOOLTIP"
                => interface::control;
            UiInfield3 "UI_INFIELD{3}" Interface "^parameter, x, y, width, height, ... / CUSTOM UI_TOOLTIP"
                => interface::control;
            UiInfield4 "UI_INFIELD{4}" Interface "$parameter, x, y, width, height, ... / CUSTOM UI_TOOLTIP"
                => interface::control;
            UiCustomPopupInfield "UI_CUSTOM_POPUP_INFIELD" Interface "$parameter, x, y, width, height, stores_id, \
depth, grouping, selected, ... / UI_TOOLTIP" => interface::control;
            UiCustomPopupInfield2 "UI_CUSTOM_POPUP_INFIELD{2}" Interface "^parameter, x, y, width, height, \
stores_id, depth, grouping, selected, ... / UI_TOOLTIP" => interface::control;
            UiRadioButton "UI_RADIOBUTTON" Interface "^parameter, value, text, x, y, width, height / UI_TOOLTIP"
                => interface::control;
            UiRadioButton2 "UI_RADIOBUTTON{2}" Interface "$parameter, value, text, x, y, width, height / UI_TOOLTIP"
                => interface::control;
            UiPictRadioButton "UI_PICT_RADIOBUTTON" Interface "^parameter, value, text, picture, x, y, width, height \
/ UI_TOOLTIP" => interface::control;
            UiPictRadioButton2 "UI_PICT_RADIOBUTTON{2}" Interface "$parameter, value, text, picture, x, y, width, \
height / UI_TOOLTIP" => interface::control;
            UiPictCheckButton "UI_PICT_PUSHCHECKBUTTON" Interface "^parameter, text, picture, frame, x, y, width, \
height / UI_TOOLTIP" => interface::control;
            UiPictCheckButton2 "UI_PICT_PUSHCHECKBUTTON{2}" Interface "$parameter, text, picture, frame, x, y, \
width, height / UI_TOOLTIP" => interface::control;
            UiTextStyleInfield "UI_TEXTSTYLE_INFIELD" Interface "^parameter, faces, x, y, width, height [, offset] / \
UI_TOOLTIP" => interface::control;
            UiTextStyleInfield2 "UI_TEXTSTYLE_INFIELD{2}" Interface "$parameter, faces, x, y, width, height [, \
offset] / UI_TOOLTIP" => interface::control;
            UiListField "UI_LISTFIELD" Interface "field, x, y, width, height [, icons, description_header, \
value_header] / UI_TOOLTIP" => interface::control;
            UiListItem "UI_LISTITEM" Interface "item, field, $parameter [, child, picture, description] / UI_TOOLTIP"
                => interface::control;
            UiListItem2 "UI_LISTITEM{2}" Interface "item, field, ^parameter [, child, picture, description] / \
UI_TOOLTIP" => interface::control;
            UiCustomPopupListItem "UI_CUSTOM_POPUP_LISTITEM" Interface "item, field, $parameter, child, picture, \
description, stores_id, depth, grouping, selected, ... / UI_TOOLTIP" => interface::control;
            UiCustomPopupListItem2 "UI_CUSTOM_POPUP_LISTITEM{2}" Interface "item, field, ^parameter, child, picture, \
description, stores_id, depth, grouping, selected, ... / UI_TOOLTIP" => interface::control;
            UiColorPicker "UI_COLORPICKER" Interface "$red, $green, $blue, x, y [, width, height] / UI_TOOLTIP"
                => interface::control;
            UiColorPicker2 "UI_COLORPICKER{2}" Interface "^red, ^green, ^blue, x, y [, width, height] / UI_TOOLTIP"
                => interface::control;
            UiSlider "UI_SLIDER" Interface "$parameter, x, y, width, height [, segments, style] / UI_TOOLTIP"
                => interface::control;
            UiSlider2 "UI_SLIDER{2}" Interface "^parameter, x, y, width, height [, segments, style] / UI_TOOLTIP"
                => interface::control;
        }
    };
}
