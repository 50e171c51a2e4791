#include "unwind.h"

enum { OMITTED = 0xFF };

struct frames frames;

/* What several entries have in common. */
struct common {
  uint64_t hash;
  int address, address_form, handlers_form, personality;
  bool augmented;
};

/* The place in the entry that is being read, and the end of that. */
static int at, end;

static void require_known(bool known) {
  if (!known) unfit("its .eh_frame has a form that is not known");
}

static int take(int size) {
  require_known(size <= end - at);
  at += size;
  return at - size;
}

static int next_byte(void) { return file.memory[take(1)]; }

static void skip_number(void) {
  while (next_byte() & 0x80) continue;
}

static int next_pointer(int form) {
  if (form == OMITTED) return 0;
  int type = form & 0xF, size = type == 0x3 || type == 0xB ? 4 : type == 0x0 || type == 0x4 || type == 0xC ? 8 : 0;
  require_known(size > 0 && !(form & 0x60));
  int place = take(size), value = int_at(file.memory + place);
  return value != 0 && (form & 0x10) ? (int)((int64_t)place + value) : value;
}

/* Without the padding. */
static uint64_t mix_rest(uint64_t hash) {
  int last = end;
  while (last > at && file.memory[last - 1] == 0) last--;
  return mix_bytes(hash, file.memory + at, (size_t)(last - at));
}

static struct common read_common(int address) {
  int start = take(1);
  const char *letters = (const char *)file.memory + at;
  while (next_byte() != 0) continue;
  /* The two alignments and the register of the return address. */
  for (int i = 0; i < 3; i++) skip_number();
  struct common common = {.hash = mix_bytes(0, file.memory + start, (size_t)(at - start)),
                          .address = address,
                          .handlers_form = OMITTED,
                          .augmented = *letters == 'z'};
  for (; *letters; letters++) {
    switch (*letters) {
      case 'z': skip_number(); break;
      case 'R': common.address_form = next_byte(); break;
      case 'L': common.handlers_form = next_byte(); break;
      case 'P': common.personality = next_pointer(next_byte()); break;
      default: require_known(*letters == 'S');
    }
  }
  common.hash = mix_rest(common.hash);
  return common;
}

static struct frame read_frame(const struct common *common) {
  struct frame frame = {.start = next_pointer(common->address_form), .personality = common->personality};
  frame.size = next_pointer(common->address_form & 0xF);
  if (common->augmented) skip_number();
  frame.handlers = next_pointer(common->handlers_form);
  frame.hash = mix_rest(mix(common->hash, (uint64_t)frame.size));
  return frame;
}

void unwind_read(void) {
  const struct section *section = section_named(".eh_frame");
  if (!section) return;
  LIST(struct common) commons = {0};
  for (int entry = section->start; entry + 8 <= section->end; entry = end) {
    int length = int_at(file.memory + entry), back = int_at(file.memory + entry + 4);
    require_known(length >= 0 && length <= section->end - entry - 4);
    at = entry + 8;
    end = entry + 4 + length;
    if (length > 0 && back == 0) {
      APPEND(commons, read_common(entry));
    } else if (length > 0) {
      size_t index = commons.count;
      while (index > 0 && commons.each[index - 1].address != (int64_t)entry + 4 - back) index--;
      require_known(index > 0);
      APPEND(frames, read_frame(&commons.each[index - 1]));
    }
  }
}
