#include "bits.h"

void put_bit(Bits *bits, int bit) {
  bits->bytes[bits->at / 8] |= bit << bits->at % 8;
  bits->at++;
}

int get_bit(Bits *bits) {
  int bit = bits->bytes[bits->at / 8] >> bits->at % 8 & 1;
  bits->at++;
  return bit;
}
