/** A seeded source of integers, choices and lists. */
export class Dice {
  #state;

  constructor(seed) {
    this.#state = Math.imul(seed, 0x9e3779b1) | 1;
  }

  int(min, max) {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return min + Math.floor((Math.imul(this.#state, 0x2545f491) >>> 0) / 2 ** 32 * (max - min + 1));
  }

  oneIn(n) {
    return this.int(1, n) === 1;
  }

  pick(choices) {
    return choices[this.int(0, choices.length - 1)];
  }

  list(min, max, make) {
    return Array.from({ length: this.int(min, max) }, make);
  }
}
