// Saving files. A failure is shown beside the link, and the page stays as it is.

import { apiAddress, request, send } from "../api.js";
import { fill, h } from "../dom.js";

const FORMAT_NAMES = { xlsx: "Excel", latex: "LaTeX" };

export function save(blob, name) {
  const href = URL.createObjectURL(blob);
  h("a", { href, download: name }).click();
  URL.revokeObjectURL(href);
}

/** The downloads of a table, which all carry its marks and footnotes. */
export const tableDownloads = (name, parameters, formats, options) =>
  downloads(`${name}/export`, { ...parameters, notes: true }, formats, options);

/** A link has its true address, to copy into a script, unless the parameters go by `post`. */
export function downloads(path, parameters, formats, { label = "Download", post } = {}) {
  const message = h("span");
  const link = (format) => {
    const href = post ? "#" : apiAddress(path, { ...parameters, format });
    const onclick = async (event) => {
      event.preventDefault();
      fill(message, h("span.working", {}, "Working…"));
      try {
        const response = await (post
          ? send("POST", path, { ...parameters, format })
          : request(href));
        const [, name] = /filename="(.*)"/.exec(response.headers.get("Content-Disposition"));
        save(await response.blob(), name);
        fill(message);
      } catch (error) {
        fill(message, h("span.error", { role: "alert" }, `Not saved: ${error.message}`));
      }
    };
    return h("a", { href, onclick }, FORMAT_NAMES[format] ?? format.toUpperCase());
  };
  return h(
    "span.downloads",
    { role: "group", "aria-label": label },
    label,
    formats.map(link),
    message,
  );
}
