// The one line in which the page says what it did, or why it could not.

const [SHOWN_MS, ERROR_SHOWN_MS] = [9000, 20000];
const element = document.querySelector("#notice");
let timer;

export function tell(text, isError = false) {
  element.textContent = text;
  element.classList.toggle("error", isError);
  clearTimeout(timer);
  if (text) timer = setTimeout(() => tell(""), isError ? ERROR_SHOWN_MS : SHOWN_MS);
}

/** Work that the user called off is no failure. */
export function complain(error) {
  if (error.name === "AbortError") return;
  tell(error.message, true);
}
