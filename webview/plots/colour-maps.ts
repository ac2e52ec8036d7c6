// Perceptually ordered colours: viridis (van der Walt and Smith), cool-warm (Moreland), and a cycle for angles.
const ANCHORS = {
  sequential: [0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725],
  diverging: [0x3b4cc0, 0x6282ea, 0x8db0fe, 0xb8d0f9, 0xdddddd, 0xf5c4ad, 0xf49a7b, 0xde604d, 0xb40426],
  cyclic: [0xe2d9e2, 0x95b5c7, 0x6276ba, 0x592a8f, 0x2f1436, 0x741e4f, 0xb25652, 0xcca389, 0xe2d9e2],
};

export type ColourMap = keyof typeof ANCHORS;

/** 256 colours, as the pixels of an ImageData read them: red in the lowest byte. */
export function colourTable(map: ColourMap): Uint32Array {
  const anchors = ANCHORS[map];
  return Uint32Array.from({ length: 256 }, (_, level) => {
    const position = (level / 255) * (anchors.length - 1);
    const below = Math.min(Math.floor(position), anchors.length - 2);
    const channel = (shift: number) =>
      Math.round(
        ((anchors[below] >> shift) & 255) * (below + 1 - position) +
          ((anchors[below + 1] >> shift) & 255) * (position - below),
      );
    return 0xff000000 | (channel(0) << 16) | (channel(8) << 8) | channel(16);
  });
}
