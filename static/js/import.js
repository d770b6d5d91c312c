const file = document.querySelector(".drop input");

function send() {
  const tooLarge = file.files[0]?.size > Number(file.dataset.most);
  file.setCustomValidity(tooLarge ? file.dataset.tooLarge : "");
  if (file.files.length) file.form.requestSubmit();
}

if (file) {
  const zone = file.closest(".drop");
  file.addEventListener("change", send);
  // The whole page takes the file: a near miss would otherwise open it in the browser.
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("over");
  });
  document.addEventListener("dragleave", () => zone.classList.remove("over"));
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("over");
    if (event.dataTransfer.files.length > 1) {
      file.setCustomValidity("Загружайте файлы по одному. Журналы приборов можно упаковать в один ZIP.");
      file.reportValidity();
    } else {
      file.files = event.dataTransfer.files;
      send();
    }
  });
}

function offerUnits(meaning) {
  const select = meaning.closest("tr").querySelector("[name^=unit-]");
  const units = JSON.parse(document.getElementById("units").textContent)[meaning.value] ?? [];
  const options = units.map(([key, label]) => new Option(label, key));
  // No unit is chosen for the user: the first in the list would be a guess.
  if (!units.some(([key]) => key === "")) options.unshift(new Option("не указана", ""));
  select.replaceChildren(...options);
  select.value = "";
  select.hidden = !units.length;
  meaning.closest("tr").classList.toggle("unread", !meaning.value);
}

// The preview arrives by polling, so its events are caught on the document.
document.addEventListener("input", ({ target }) => {
  if (target.form?.id !== "preview") return;
  if (target.name.startsWith("meaning-")) offerUnits(target);
  target.closest("tr")?.classList.add("touched");
  document.getElementById("changed").hidden = false;
  for (const button of document.querySelectorAll("[value=confirm], button[form=saving]")) button.disabled = true;
  document.querySelector("[value=check]").classList.replace("btn-outline-primary", "btn-primary");
});

// A wide table has more fields than a request may carry.
document.addEventListener("formdata", ({ target, formData }) => {
  for (const select of target.querySelectorAll(".mapping tr:not(.touched) select")) formData.delete(select.name);
}, true);
