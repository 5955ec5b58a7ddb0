// A click is lost if its target is redrawn between the press and the release, so news waits for the release.

const LONGEST_WAIT_MS = 1000;
let release = Promise.resolve();

document.addEventListener("pointerdown", () => {
  release = new Promise((resolve) => {
    setTimeout(resolve, LONGEST_WAIT_MS);
    document.addEventListener("click", () => setTimeout(resolve), { once: true });
  });
});

export const pointerReleased = () => release;
