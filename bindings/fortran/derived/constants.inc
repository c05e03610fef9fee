! Derived from the public header by `make refresh`; do not edit.

integer, parameter, public :: POLYMAP_VERSION_MAJOR = 1
integer, parameter, public :: POLYMAP_VERSION_MINOR = 2
integer, parameter, public :: POLYMAP_VERSION_PATCH = 0
integer, parameter, public :: POLYMAP_MAX_THREADS = 4096
integer, parameter, public :: POLYMAP_MAX_VARIABLES = 12

integer, parameter, public :: POLYMAP_OK = 0
integer, parameter, public :: POLYMAP_EINVAL = 1
integer, parameter, public :: POLYMAP_ENOMEM = 2
integer, parameter, public :: POLYMAP_EIO = 3
integer, parameter, public :: POLYMAP_EFORMAT = 4
integer, parameter, public :: POLYMAP_EAMBIGUOUS = 5
integer, parameter, public :: POLYMAP_ESYMPLECTIC = 6
integer, parameter, public :: POLYMAP_ELIMIT = 7
integer, parameter, public :: POLYMAP_ENUMERIC = 8
integer, parameter, public :: POLYMAP_ETOLERANCE = 9
integer, parameter, public :: POLYMAP_EUNSUPPORTED = 10
integer, parameter, public :: POLYMAP_ECANCELLED = 11
integer, parameter, public :: POLYMAP_ECALLBACK = 12

integer, parameter, public :: POLYMAP_VARIABLES_CANONICAL = 0
integer, parameter, public :: POLYMAP_VARIABLES_MADX = 1
integer, parameter, public :: POLYMAP_VARIABLES_PTC = 2
integer, parameter, public :: POLYMAP_VARIABLES_PTC_PATH = 3
integer, parameter, public :: POLYMAP_VARIABLES_SIXTRACK = 4
integer, parameter, public :: POLYMAP_VARIABLES_COSY = 5
integer, parameter, public :: POLYMAP_VARIABLES_MARYLIE = 6
integer, parameter, public :: POLYMAP_VARIABLES_BMAD = 7
integer, parameter, public :: POLYMAP_VARIABLES_ELEGANT = 8
integer, parameter, public :: POLYMAP_VARIABLES_TRACY = 9
integer, parameter, public :: POLYMAP_VARIABLES_XTRACK = 10
integer, parameter, public :: POLYMAP_VARIABLES_PYAT = 11

integer, parameter, public :: POLYMAP_MAX_KICK_ORDER = 11

integer, parameter, public :: POLYMAP_METHOD_KICKS = 0
integer, parameter, public :: POLYMAP_METHOD_PAPER = 1
integer, parameter, public :: POLYMAP_METHOD_GENERATOR = 2
integer, parameter, public :: POLYMAP_METHOD_RF = 3
integer, parameter, public :: POLYMAP_METHOD_CALLBACK = 4
integer, parameter, public :: POLYMAP_METHOD_CHAIN = 5
integer, parameter, public :: POLYMAP_METHOD_LENSES = 6
integer, parameter, public :: POLYMAP_METHOD_RADIATION = 7
integer, parameter, public :: POLYMAP_METHOD_APERTURE = 8

integer, parameter, public :: POLYMAP_FRAME_AUTO = 0
integer, parameter, public :: POLYMAP_FRAME_NONE = 1

integer, parameter, public :: POLYMAP_FORWARD = 0
integer, parameter, public :: POLYMAP_BACKWARD = 1

integer, parameter, public :: POLYMAP_MAX_DIMENSION = 6
integer, parameter, public :: POLYMAP_MAX_ORDER = 15

integer, parameter, public :: POLYMAP_MAX_KNOBS = 10

integer, parameter, public :: POLYMAP_MAX_COLUMNS = 1024

integer, parameter, public :: POLYMAP_TABLE_PARTICLES = 0
integer, parameter, public :: POLYMAP_TABLE_PAIRS = 1
integer, parameter, public :: POLYMAP_TABLE_NUMBERS = 2
integer, parameter, public :: POLYMAP_TABLE_BEAM = 3

integer, parameter, public :: POLYMAP_MAX_LINE_ELEMENTS = 4000000
integer, parameter, public :: POLYMAP_MAX_MULTIPOLE_TERMS = 32

integer, parameter, public :: POLYMAP_PAPER_FACTORS = 23
integer, parameter, public :: POLYMAP_PAPER_FIRST_INDEX = 28
integer, parameter, public :: POLYMAP_PAPER_COEFFICIENTS = 182

integer, parameter, public :: POLYMAP_FIGURE_ERROR = 0
integer, parameter, public :: POLYMAP_FIGURE_DEFECT = 1
integer, parameter, public :: POLYMAP_FIGURE_REGION_X = 2
integer, parameter, public :: POLYMAP_FIGURE_REGION_Y = 3
integer, parameter, public :: POLYMAP_FIGURE_REGION_DELTA = 4
integer, parameter, public :: POLYMAP_FIGURE_TUNE_X = 5
integer, parameter, public :: POLYMAP_FIGURE_TUNE_Y = 6
integer, parameter, public :: POLYMAP_FIGURE_TUNE_S = 7
integer, parameter, public :: POLYMAP_FIGURE_PAIRS_FITTED = 8
integer, parameter, public :: POLYMAP_FIGURE_PAIRS_HELD_OUT = 9
integer, parameter, public :: POLYMAP_FIGURE_PAIRS_DROPPED = 10
integer, parameter, public :: POLYMAP_FIGURE_OPERATIONS = 11
integer, parameter, public :: POLYMAP_FIGURE_LONGITUDINAL_ERROR = 12
integer, parameter, public :: POLYMAP_FIGURE_REACH_X = 13
integer, parameter, public :: POLYMAP_FIGURE_REACH_Y = 14
integer, parameter, public :: POLYMAP_FIGURE_REACH_DELTA = 15
integer, parameter, public :: POLYMAP_FIGURE_TUNE_3 = 16
integer, parameter, public :: POLYMAP_FIGURE_TUNE_4 = 17
integer, parameter, public :: POLYMAP_FIGURE_TUNE_5 = 18
integer, parameter, public :: POLYMAP_FIGURE_TUNE_6 = 19

integer, parameter, public :: POLYMAP_MAX_LENSES = 65536

integer, parameter, public :: POLYMAP_MAX_CHAIN_DEPTH = 16

integer, parameter, public :: POLYMAP_MAX_ELEMENTS = 1000000
integer, parameter, public :: POLYMAP_SURVIVAL_COLUMNS = 5

integer, parameter, public :: POLYMAP_MAX_RIPPLES = 32

integer, parameter, public :: POLYMAP_EFFECT_DAMPING = 1
integer, parameter, public :: POLYMAP_EFFECT_NOISE = 2
integer, parameter, public :: POLYMAP_EFFECT_APERTURE = 4

integer, parameter, public :: POLYMAP_MOMENTS = 46

integer, parameter, public :: POLYMAP_SHAPE_RECTANGLE = 0
integer, parameter, public :: POLYMAP_SHAPE_ELLIPSE = 1

integer, parameter, public :: POLYMAP_MOMENT_COUNT = 0
integer, parameter, public :: POLYMAP_MOMENT_CENTROID = 1
integer, parameter, public :: POLYMAP_MOMENT_EMITTANCES = 7
integer, parameter, public :: POLYMAP_MOMENT_COVARIANCE = 10
