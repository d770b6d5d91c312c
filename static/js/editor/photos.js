import { call, reason } from "../api.js";
import { h, notify } from "../dom.js";

/** Photographs are stored at once, apart from the draft. */
export function renderPhotos(container, url, photos, onChange) {
  async function send(method, address, body) {
    const answer = await call(method, address, body);
    if (!answer.ok) return notify("photo", "danger", reason(answer));
    renderPhotos(container, url, answer.data.photos, onChange);
    onChange();
  }
  const caption = h("input", { class: "form-control form-control-sm", maxlength: 200, placeholder: "Подпись к фотографии", "aria-label": "Подпись к фотографии" });
  const file = h("input", { type: "file", accept: "image/jpeg,image/png,image/webp", hidden: true });
  file.addEventListener("change", () => {
    const form = new FormData();
    form.set("file", file.files[0]);
    form.set("caption", caption.value);
    file.value = "";
    send("POST", url, form);
  });
  const figures = photos.map((photo) => {
    const remove = h("button", { class: "quiet", onclick: () => confirm("Убрать фотографию?") && send("DELETE", photo.remove) }, "Убрать");
    return h("figure", {}, h("img", { src: photo.url, alt: photo.caption }), h("figcaption", {}, photo.caption, " ", remove));
  });
  const choose = h("button", { class: "btn btn-sm btn-outline-secondary", onclick: () => file.click() }, "Приложить фотографию");
  container.replaceChildren(h("div", { class: "actions mb-2" }, caption, choose, file), h("div", { class: "photos" }, figures));
}
