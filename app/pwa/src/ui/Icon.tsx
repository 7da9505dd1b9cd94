export function Icon({ name }: { name: string }) {
  return (
    <svg class="icon" aria-hidden="true">
      <use href={`icons.svg#${name}`} />
    </svg>
  );
}
