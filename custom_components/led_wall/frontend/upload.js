// Turns a picture file into a data URI that is small enough for the dashboard's WebSocket.

const MOST_BYTES = 1_000_000;
const LONGEST_SIDE = 2048;

// A small file goes as it is, which keeps an animation moving and pixel art crisp.
export const needsShrinking = (file) => file.size > MOST_BYTES;

async function shrunk(file) {
  const picture = await createImageBitmap(file);
  try {
    let scale = Math.min(1, LONGEST_SIDE / Math.max(picture.width, picture.height));
    for (; ; scale *= 0.7) {
      const canvas = document.createElement("canvas");
      canvas.width = Math.ceil(picture.width * scale);
      canvas.height = Math.ceil(picture.height * scale);
      const context = canvas.getContext("2d");
      context.imageSmoothingQuality = "high";
      context.drawImage(picture, 0, 0, canvas.width, canvas.height);
      // JPEG makes transparent parts black, as the wall would.
      const blob = await new Promise((resolve) => canvas.toBlob(resolve, "image/jpeg", 0.92));
      if (!needsShrinking(blob)) return blob;
    }
  } finally {
    picture.close();
  }
}

export async function dataUri(file) {
  const blob = needsShrinking(file) ? await shrunk(file) : file;
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result);
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}
