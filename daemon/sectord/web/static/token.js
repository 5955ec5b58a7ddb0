// The bearer token: asked for when the daemon wants it, and kept only as long as the tab.

const KEY = "sectord-token";
const dialog = document.getElementById("token-dialog");
const form = dialog.querySelector("form");
let question = null;

form.elements.cancel.addEventListener("click", () => dialog.close());

export const storedToken = () => sessionStorage.getItem(KEY);

/** Whether the user gave one. Requests that are refused together share one question. */
export function askForToken() {
  question ??= new Promise((resolve) => {
    form.querySelector(".notice").hidden = !storedToken();
    sessionStorage.removeItem(KEY);
    dialog.returnValue = "";
    dialog.onclose = () => {
      if (dialog.returnValue) sessionStorage.setItem(KEY, form.elements.token.value.trim());
      form.reset();
      question = null;
      resolve(Boolean(dialog.returnValue));
    };
    dialog.showModal();
  });
  return question;
}
