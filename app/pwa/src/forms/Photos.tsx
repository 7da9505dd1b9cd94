import { keepPhoto } from "../store/photos";
import { Icon } from "../ui/Icon";
import { announce } from "../ui/notice";
import { plural } from "../ui/words";
import type { Form } from "./useForm";

const MOST = 12;

export function Photos({ form, label = "Photo of the defect" }: { form: Form; label?: string }) {
  const ids = (form.typed.photos ?? []) as string[];

  async function add(input: HTMLInputElement) {
    const [file] = input.files ?? [];
    if (!file) return;
    try {
      form.set({ photos: [...ids, await keepPhoto(file)] });
    } catch {
      announce({
        tone: "bad",
        title: "Photo not saved",
        detail: "It is not a picture that this phone can read, or the phone is full.",
      });
    }
    input.value = "";
  }

  return (
    <div class="row">
      {ids.length < MOST && (
        <label class="button">
          <Icon name="camera" /> {ids.length ? "Another photo" : label}
          <input
            class="unseen"
            type="file"
            accept="image/*"
            capture="environment"
            onChange={(event) => add(event.currentTarget)}
          />
        </label>
      )}
      {ids.length > 0 && (
        <button type="button" onClick={() => form.set({ photos: ids.slice(0, -1) })}>
          {plural(ids.length, "photo")}: drop {ids.length > 1 ? "the last" : "it"}
        </button>
      )}
    </div>
  );
}
