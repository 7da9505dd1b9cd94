/** Damage and photos. A release inspection has the arrival's beside today's, so that what is new stands out. */

import { Fold, Input } from "../../forms/Inputs";
import { Photos } from "../../forms/Photos";
import { Pictures } from "../../forms/Pictures";
import type { Form } from "../../forms/useForm";
import type { OnArrival } from "../../rules/demob/inspection";
import { type Field, text } from "../../rules/shapes";
import { when } from "../../ui/words";

interface Props {
  field: Field;
  form: Form;
  arrival: OnArrival | undefined;
  isForRelease: boolean;
  hasFailedItems: boolean;
}

export function Damage({ field, form, arrival, isForRelease, hasFailedItems }: Props) {
  const photos = (form.typed.photos ?? []) as string[];
  const damage = text(form.typed.damage).trim();
  const cameDamaged = arrival !== undefined && arrival.damage.length + arrival.photos.length > 0;
  const isNew = isForRelease && arrival !== undefined;
  return (
    <Fold
      key={`${hasFailedItems} ${cameDamaged}`}
      title={arrival && !cameDamaged ? "Damage and photos: none on arrival" : "Damage and photos"}
      open={hasFailedItems || cameDamaged || photos.length > 0 || damage !== ""}
    >
      {isForRelease && !arrival && <p class="quiet">This phone knows of no arrival inspection to compare with.</p>}
      {(cameDamaged || photos.length > 0) && (
        <div class="beside">
          {cameDamaged && <AsItCame arrival={arrival} />}
          <Today photos={photos} newDamage={isNew ? damage : ""} />
        </div>
      )}
      <Input field={isNew ? { ...field, label: "New damage" } : field} form={form} />
      <Photos form={form} label="Take a photo" />
    </Fold>
  );
}

function AsItCame({ arrival }: { arrival: OnArrival }) {
  return (
    <section class="condition" aria-label="On arrival">
      <p>
        <strong>On arrival</strong> <span class="quiet">{when(arrival.at)}</span>
      </p>
      <p>{arrival.damage.join("\n") || "No damage noted"}</p>
      <Pictures ids={arrival.photos} label="On arrival" />
    </section>
  );
}

function Today({ photos, newDamage }: { photos: string[]; newDamage: string }) {
  return (
    <section class={newDamage ? "condition warn" : "condition"} aria-label="Now">
      <strong>{newDamage ? "Now: new damage" : "Now"}</strong>
      {newDamage && <p>{newDamage}</p>}
      {!newDamage && !photos.length && <p class="quiet">No photo yet</p>}
      <Pictures ids={photos} label="Now" />
    </section>
  );
}
