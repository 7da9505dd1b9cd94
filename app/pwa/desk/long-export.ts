/** Fetches this page's own file, showing the progress that `app/desk/common/long_exports.py` sends ahead of it. */

interface Told {
  words?: string;
  done?: number | null;
  status?: number;
  headers?: Record<string, string>;
}

const NEWLINE = 10;

export async function followLongExport(): Promise<void> {
  const card = document.querySelector("[data-long-export]");
  if (!card) return;
  const part = <T extends HTMLElement>(selector: string) => card.querySelector(selector) as T;
  const [bar, label] = [part<HTMLProgressElement>("progress"), part("label")];
  part("[data-back]").onclick = () => (history.length > 1 ? history.back() : close());
  try {
    const file = await fetched(({ words, done }) => {
      label.textContent = words ?? "Receiving the file";
      if (done) bar.value = Math.max(done, bar.value);
    });
    const link = part<HTMLAnchorElement>("[data-save]");
    Object.assign(link, { href: URL.createObjectURL(file), download: file.name, hidden: false }).click();
    part("[role=status]").textContent = `“${file.name}” is in your downloads.`;
  } catch {
    part("[role=status]").textContent = "The file did not arrive whole, and nothing was saved.";
    part("[data-retry]").hidden = false;
  }
  bar.hidden = label.hidden = true;
}

async function fetched(tell: (told: Told) => void): Promise<File> {
  const answer = await fetch(location.href, { headers: { "X-Progress": "yes" } });
  const reader = (answer.body as ReadableStream<Uint8Array<ArrayBuffer>>).getReader();
  const pieces: BlobPart[] = [];
  let [told, line]: [Told, string] = [{}, ""];
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    let rest = read.value;
    while (!told.status && rest.length) {
      const end = rest.indexOf(NEWLINE) + 1 || rest.length;
      line += new TextDecoder().decode(rest.subarray(0, end));
      rest = rest.subarray(end);
      if (!line.endsWith("\n")) continue;
      [told, line] = [JSON.parse(line), ""];
      tell(told);
    }
    pieces.push(rest);
  }
  const { status, headers = {} } = told;
  const file = new File(pieces, nameIn(headers["Content-Disposition"] ?? ""), { type: headers["Content-Type"] });
  if (status !== 200 || file.size !== Number(headers["Content-Length"])) throw new Error("It is not whole.");
  return file;
}

function nameIn(disposition: string): string {
  const encoded = /filename\*=UTF-8''([^;]+)/.exec(disposition)?.[1];
  return encoded ? decodeURIComponent(encoded) : (/filename="?([^";]+)/.exec(disposition)?.[1] ?? "Export");
}
