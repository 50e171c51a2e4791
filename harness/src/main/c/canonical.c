/* FileCheck's pass over a large input, by the rules of dev.runline.harness.filecheck.SourceReader. */
#include <endian.h>
#include <jni.h>
#include <stdint.h>
#include <string.h>

enum { BLOCK = 16, PIECE = 8192 };

typedef jbyte block __attribute__((vector_size(BLOCK)));

/* How many bytes at the start of a block are sure to stay as they are. Reads the byte before it too. */
static int unchanged(const jbyte *text) {
  block here, before;
  memcpy(&here, text, BLOCK);
  memcpy(&before, text - 1, BLOCK);
  block changed = (here == '\t') | (before == '\r') | ((here == ' ') & ((before == ' ') | (before == '\t')));
  uint64_t half[2];
  memcpy(half, &changed, BLOCK);
  if (half[0]) return __builtin_ctzll(le64toh(half[0])) / 8;
  return half[1] ? 8 + __builtin_ctzll(le64toh(half[1])) / 8 : BLOCK;
}

/* out[-1] is the last byte that was kept, and may be replaced. Returns the end of what is kept. */
static jbyte *canonicalize(const jbyte *in, const jbyte *end, jbyte *out, jboolean keep_blanks) {
  while (in < end) {
    jbyte c = *in == '\t' && !keep_blanks ? ' ' : *in;
    in++;
    if (c == '\n' && out[-1] == '\r') out--;
    if (keep_blanks || c != ' ' || out[-1] != ' ') *out++ = c;
    while (end - in >= BLOCK) {
      int count = unchanged(in);
      memcpy(out, in, BLOCK);
      if (count < BLOCK) {
        in += count;
        out += count;
        break;
      }
      in += BLOCK;
      out += BLOCK;
    }
  }
  return out;
}

JNIEXPORT jint JNICALL Java_dev_runline_harness_filecheck_SourceReader_canonicalizeNatively(
    JNIEnv *env, __attribute__((unused)) jclass class, jbyteArray text, jint from, jint to, jint kept,
    jboolean keep_blanks) {
  jbyte in[PIECE], out[1 + PIECE];
  while (from < to) {
    jint count = to - from < PIECE ? to - from : PIECE;
    jint overlap = kept > 0;
    out[0] = 0;
    (*env)->GetByteArrayRegion(env, text, kept - overlap, overlap, out);
    (*env)->GetByteArrayRegion(env, text, from, count, in);
    jint added = (jint)(canonicalize(in, in + count, out + 1, keep_blanks) - (out + 1));
    (*env)->SetByteArrayRegion(env, text, kept - overlap, overlap + added, out + 1 - overlap);
    kept += added;
    from += count;
  }
  return kept;
}
