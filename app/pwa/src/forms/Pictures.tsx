/** Photos from this phone's store. One that it lacks says so, and shows once it has come. */

import { base64 } from "@scure/base";
import { useEffect, useState } from "preact/hooks";
import { read } from "../store/database";
import { state } from "../store/state";
import { Icon } from "../ui/Icon";

export function Pictures({ ids, label }: { ids: string[]; label: string }) {
  if (!ids.length) return null;
  return (
    <div class="pictures">
      {ids.map((id, position) => (
        <Picture key={id} id={id} label={`${label}, photo ${position + 1}`} />
      ))}
    </div>
  );
}

async function addressOf(id: string): Promise<string | null> {
  const photo = await read((transaction) => transaction.objectStore("photos").get(id)).catch(() => undefined);
  return photo ? `data:image/jpeg;base64,${base64.encode(new Uint8Array(photo.jpeg))}` : null;
}

function Picture({ id, label }: { id: string; label: string }) {
  // Undefined until the store has answered, and null if it has none.
  const [address, setAddress] = useState<string | null>();
  const [isLarge, setLarge] = useState(false);
  useEffect(() => {
    if (!address) addressOf(id).then((found) => setAddress((shown) => shown ?? found));
  }, [state.photosFetched]);
  if (address === undefined) return <span class="picture" />;
  if (address === null) {
    return (
      <p class="picture absent">
        <Icon name="cloud-off" /> This photo has not reached this phone
      </p>
    );
  }
  return (
    <button type="button" class="picture" aria-expanded={isLarge} onClick={() => setLarge(!isLarge)}>
      <img src={address} alt={label} />
      {isLarge && <span>{label}. Tap to close.</span>}
    </button>
  );
}
