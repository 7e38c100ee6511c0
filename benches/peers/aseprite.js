// Prints the frames of an indexed Aseprite file as RGB, as ase-parser reads them: node aseprite.js FILE

import { readFileSync } from "node:fs";
import process from "node:process";
import Aseprite from "ase-parser";

const file = new Aseprite(readFileSync(process.argv[2]), process.argv[2]);
file.parse();
for (const { cels } of file.frames) {
  const picture = new Uint8Array(3 * file.width * file.height);
  cels.sort((a, b) => a.layerIndex + a.zIndex - b.layerIndex - b.zIndex || a.zIndex - b.zIndex);
  for (const { xpos, ypos, w, rawCelData } of cels.filter(({ layerIndex }) => file.layers[layerIndex].flags.visible)) {
    rawCelData.forEach((index, at) => {
      if (index === file.palette.index) return;
      const { red, green, blue } = file.palette.colors[index];
      picture.set([red, green, blue], 3 * ((ypos + Math.floor(at / w)) * file.width + xpos + (at % w)));
    });
  }
  process.stdout.write(picture);
}
