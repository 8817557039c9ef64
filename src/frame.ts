/**
 * The layout of the call frame, and the codes that travel in it. The model and the TypeScript runtime import these,
 * and print/frame.ts gives them to C and Fortran.
 *
 * A frame is a run of 8-byte slots. A scalar takes one, as a double or a 64-bit integer, and a complex takes two.
 * Anything else takes a record, whose fields are counted in slots from its first.
 */

/** The slot of the routine's number. A callback's frame has its stub there, and then what its function threw, or 0. */
export const ROUTINE = 0;
export const FRAME_SLOTS = 8192;
/** The most that one call may use. */
export const MAX_SLOTS = 8000;
export const MAX_RANK = 15;

// An array's record, which a string has too. Its first slot is a byte offset going in, and an address or 0 coming back.

export const BYTES = 1;
/** The bytes of one element. */
export const ITEM = 2;
export const RANK = 3;
/** Holds a tiny array itself, whose address would cost more to find than to copy it. */
export const INLINE = 4;
export const INLINE_BYTES = 64;
/** The room for a string whose length is not known ahead. A string has no axes, so it may take more. */
export const TEXT_BYTES = 256;
/** Where the array is not held: the bytes of one entry of its typed array, whose class Node-API is slow to tell. */
export const WIDTH = INLINE;
/** And where its offset is not 0: the bytes before its first element that negative strides reach. */
export const BEHIND = INLINE + 1;
/** An extent and a stride in bytes, for each axis. */
export const AXES = INLINE + INLINE_BYTES / 8;

// In place of the offset. Any other negative number is the address itself, negated, as C is given it.

export const ABSENT = -1;
export const INLINED = -2;
/** For a tiny array whose address is in the place of its elements, negated. An addon copies it there itself. */
export const TO_INLINE = -3;

/** An array's record beyond every call's, for the runtime's own use. */
export const SCRATCH = FRAME_SLOTS - AXES - 2 * MAX_RANK;
/** Where it describes an array that a callback borrows: the addresses of its copy, and of its snapshot or 0. */
export const LOAN_COPY = INLINE;
export const LOAN_SNAPSHOT = INLINE + 1;

/**
 * The packed copies that a callback leaves with an addon as it returns: their count, as an integer, and the address of
 * each one's deposit, negated.
 */
export const DEPOSITS = MAX_SLOTS;
export const MOST_DEPOSITS = 24;
/** A deposit has the addresses of the array that it is a copy of, of the copy, and of its snapshot or 0. */
export const DEPOSIT_ORIGINAL = 0;
export const DEPOSIT_COPY = 1;
export const DEPOSIT_SNAPSHOT = 2;
/** Integers of 32 bits: the slot of its record, the number of its elements, and the bytes of one. */
export const DEPOSIT_WHOLES = 3;
export const DEPOSIT_SLOTS = 5;

// What a shim knows of an array that it lends or gives, as bits.

export const KNOWN_WHOLE = 1;
export const KNOWN_NULLABLE = 2;
/** A string whose record has `TEXT_BYTES` of room, and one whose trailing blanks do not count. */
export const KNOWN_TEXT = 8;
export const KNOWN_PADDED = 16;

// An object's record. An array's record follows, where it stands for an array of objects.

export const OBJECT_ADDRESS = 0;
/** Stands for its dynamic type in Fortran. */
export const OBJECT_PROTOTYPE = 1;
/** Stands for its class in JavaScript. An array of objects on its way in has its gathering here. */
export const OBJECT_KIND = 2;
/** Its size in bytes. */
export const OBJECT_ITEM = 3;
export const OBJECT_SLOTS = 4;

// The frame of a routine that finalises an object: the memory to free afterwards, or 0, and the object's record.

export const FREED_BLOCK = 1;
export const FREED_OBJECT = 2;

// How C lays objects side by side, as a Fortran array.

export const GATHER_READ = 0;
export const GATHER_WRITE = 1;
export const GATHER_MOVE = 2;

// How `fbind_hand_over` gives an object to JavaScript: where it is, watched for being freed, or moved to new memory.

export const HAND_IN_PLACE = 0;
export const HAND_WATCHED = 1;
export const HAND_MOVED = 2;

// The record of a `class(*)`: a tag, how an object was handed over, and the records of an object and of any other value.

export const ANY_TAG = 0;
export const ANY_HAND_OVER = 1;
export const ANY_OBJECT = 2;
export const ANY_VALUE = ANY_OBJECT + OBJECT_SLOTS;

export const TAG_INT8 = 0;
export const TAG_INT16 = 1;
export const TAG_INT32 = 2;
export const TAG_INT64 = 3;
export const TAG_FLOAT32 = 4;
export const TAG_FLOAT64 = 5;
export const TAG_COMPLEX64 = 6;
export const TAG_COMPLEX128 = 7;
export const TAG_LOGICAL = 8;
export const TAG_STRING = 9;
export const TAG_OBJECT = -1;
export const TAG_ABSENT = -2;
/** Of a type that the package does not wrap. */
export const TAG_UNKNOWN = -3;

// Why a call failed. The first six are the codes of a FortranError.

export const CAUSE_STOP = 0;
export const CAUSE_ERROR_STOP = 1;
export const CAUSE_IO = 2;
export const CAUSE_RUNTIME = 3;
export const CAUSE_XERBLA = 4;
export const CAUSE_ABORT = 5;
export const CAUSE_THROWN = 6;
export const CAUSE_CANCELLED = 7;
export const CAUSE_BAD_VALUE = 8;
export const CAUSE_REFUSED = 9;
/** Added to the cause of a `stop` that says `quiet=.true.`. */
export const CAUSE_QUIETLY = 64;

// What the binary tells the runtime of. `Handlers` in its host.ts describes each.

export const ON_CALLBACK = 0;
export const ON_FAILURE = 1;
export const ON_LOST = 2;
export const ON_CLEANUP = 3;
export const ON_FINISHED = 4;
export const ON_GROWTH = 5;
export const EVENTS = 6;

/** How many stubs a package has. */
export const CALLBACK_LIMIT = 16384;

// In place of a stub's number.

export const UNSET_EXTERNAL = -1;
/** A request of the module fbind_js. */
export const BRIDGE = -2;
/** The stub through which the trampoline was entered. */
export const LAST_ENTERED = -3;
/** Fortran has no further callback to make. */
export const NO_MORE = -4;

// FortranUnit's routines, which are the first of every package, and their frames.

export const OPEN_UNIT = 0;
export const CLOSE_UNIT = 1;
export const UNIT_NUMBER = 1;
/** The records of the path, the action, the status, the form, the access and the position. */
export const UNIT_STRINGS = 2;

// The frame of a request of fbind_js. A JavaScript value takes two slots: a tag, and a number.

export const BRIDGE_OPERATION = 1;
export const BRIDGE_CATCHES = 2;
export const BRIDGE_SUBJECT = 4;
export const BRIDGE_TEXT = 6;
export const BRIDGE_DATA = BRIDGE_TEXT + AXES;
export const BRIDGE_SLOTS = BRIDGE_DATA + AXES + 2 * MAX_RANK;

export const JS_TAG_UNDEFINED = 0;
export const JS_TAG_NULL = 1;
export const JS_TAG_BOOLEAN = 2;
export const JS_TAG_NUMBER = 3;
export const JS_TAG_HANDLE = 4;

export const OP_IMPORT = 0;
export const OP_GLOBAL = 1;
export const OP_PROPERTY = 2;
export const OP_ELEMENT = 3;
export const OP_SET = 4;
export const OP_CALL = 5;
export const OP_METHOD = 6;
export const OP_NEW = 7;
export const OP_STRING = 8;
export const OP_OBJECT = 9;
export const OP_ARRAY = 10;
export const OP_COPY = 11;
export const OP_LEND = 12;
export const OP_KEEP = 13;
export const OP_REAL = 14;
export const OP_INTEGER = 15;
export const OP_LOGICAL = 16;
export const OP_STRING_LENGTH = 17;
export const OP_STRING_TEXT = 18;
export const OP_ARRAY_SIZE = 19;
export const OP_ARRAY_VALUES = 20;

/** How the process of an instance ends that has passed its `memoryLimit`. */
export const OUT_OF_MEMORY_STATUS = 231;

// A WebAssembly module's memory.

/** The room for the frames of nested calls, and what C keeps of a call just ahead of its frame. */
export const ARENA_BYTES = 1048576;
export const CALL_RECORD_BYTES = 32;
/** Watched addresses are grouped by runs of so many bytes. */
export const GRANULE_BYTES = 256;
/** Stands for the folder that every path starts from. */
export const FOLDER_DESCRIPTOR = 3;
