// What a typed program calls. C has no stack maps, so no function here uses a reference after it has allocated.
#include "collector.c"

// References have this type in the program's IR.
typedef void __attribute__((address_space(1))) *Reference;

typedef struct {
  Descriptor layout;
  const char *name;
  int64_t number;
  void *methods[];
} Class;

// Valid UTF-8. The null reference is the empty string.
typedef struct {
  const Descriptor *descriptor;
  int64_t size, characters;
  char bytes[];
} String;

static const Descriptor STRING = {0};
static const String EMPTY = {0};
static jmp_buf escape;

// A JVM ignores SIGPIPE, so without this a printing loop would outlive its reader. A closed pipe needs no message.
static void check_output(bool written) {
  if (written) return;
  if (*__errno_location() != EPIPE) perror("cannot write to the output");
  _exit(74);
}

// An error returns from main and does not exit, since on the JIT the process has more to do.
int tkal_run(int program(void)) {
  volatile int status = 1;
  if (!_setjmp(escape)) {
    gc_start(__builtin_frame_address(0));
    status = program();
  }
  check_output(fflush(stdout) == 0);
  gc_stop();
  return status;
}

#define STOP(...) (check_output(fflush(stdout) == 0), dprintf(2, __VA_ARGS__), _longjmp(escape, 1))

static const String *string(Reference text) { return text ? (const String *)text : &EMPTY; }

static void gc_fail(const char *problem) { STOP("kal: %s\n", problem); }

void tkal_fail(const char *place, Reference problem) {
  STOP("%s: %.*s\n", place, (int)string(problem)->size, string(problem)->bytes);
}

void tkal_fail_index(const char *place, int64_t index, int64_t length) {
  STOP("%s: index %ld is out of range for a length of %ld\n", place, index, length);
}

static void *allocate(const Descriptor *descriptor, size_t size) {
  void *object = gc_allocate(descriptor, (size + 7) & -8);
  if (!object) gc_fail("out of memory");
  return object;
}

Reference tkal_new_object(const Descriptor *descriptor) { return (Reference)allocate(descriptor, descriptor->size); }

Reference tkal_new_array(const char *place, const Descriptor *descriptor, int64_t length) {
  if (length < 0) STOP("%s: an array cannot have the negative length %ld\n", place, length);
  int64_t size;
  bool overflows = __builtin_mul_overflow(length, descriptor->size, &size);
  Array *array = overflows ? NULL : gc_allocate(descriptor, (sizeof(Array) + size + 7) & -8);
  if (!array) STOP("%s: out of memory for an array of %ld elements\n", place, length);
  array->length = length;
  return (Reference)array;
}

void tkal_write(Reference text) {
  size_t size = string(text)->size;
  check_output(fwrite(string(text)->bytes, 1, size, stdout) == size);
}

// Strings

static bool starts_character(char byte) { return (byte & 0xc0) != 0x80; }

static void append(String *to, const char *bytes, int64_t size) {
  memcpy(to->bytes + to->size, bytes, size);
  to->size += size;
  for (int64_t i = 0; i < size; i++) to->characters += starts_character(bytes[i]);
}

// An empty string with room for so many bytes.
Reference tkal_reserve(int64_t size) { return (Reference)allocate(&STRING, sizeof(String) + size); }

void tkal_append(Reference to, Reference from, int64_t start, int64_t end) {
  append((String *)to, string(from)->bytes + start, end - start);
}

static Reference new_string(const char *bytes, size_t size) {
  Reference text = tkal_reserve(size);
  append((String *)text, bytes, size);
  return text;
}

int64_t tkal_size(Reference text) { return string(text)->size; }
int64_t tkal_characters(Reference text) { return string(text)->characters; }
int64_t tkal_byte(Reference text, int64_t offset) { return (uint8_t)string(text)->bytes[offset]; }

// Where a character begins; the index may be that of the end.
int64_t tkal_offset(Reference reference, int64_t index) {
  const String *text = string(reference);
  if (text->size == text->characters) return index;
  for (int64_t offset = 0; offset < text->size; offset++)
    if (starts_character(text->bytes[offset]) && index-- == 0) return offset;
  return text->size;
}

int64_t tkal_compare(Reference left, Reference right) {
  const String *a = string(left), *b = string(right);
  int order = memcmp(a->bytes, b->bytes, a->size < b->size ? a->size : b->size);
  return order ? order : a->size - b->size;
}

Reference tkal_encode(int64_t code) {
  char bytes[4];
  int size = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  for (int i = size - 1; i > 0; i--, code >>= 6) bytes[i] = 0x80 | (code & 0x3f);
  bytes[0] = size == 1 ? code : 0xff00 >> size | code;
  return new_string(bytes, size);
}

// The object is not needed once its class is known.
Reference tkal_class_name(Reference object) {
  const char *name = (*(const Class **)(void *)object)->name;
  return new_string(name, strlen(name));
}

Reference tkal_int_text(int64_t number) {
  char text[24];
  return new_string(text, snprintf(text, sizeof text, "%ld", number));
}

// As Python prints it: the fewest digits that read back as the number, and an exponent only if it is large or small.
Reference tkal_float_text(double number) {
  char text[40];
  if (!__builtin_isfinite(number))
    return new_string(text, snprintf(text, sizeof text, "%f", number == number ? number : __builtin_nan("")));
  int decimals = -1;
  do snprintf(text, sizeof text, "%.*e", ++decimals, number);
  while (strtod(text, NULL) != number);
  int exponent = atoi(strchr(text, 'e') + 1);
  if (exponent >= -4 && exponent < 16)
    snprintf(text, sizeof text, "%.*f", decimals > exponent ? decimals - exponent : 1, number);
  return new_string(text, strlen(text));
}
