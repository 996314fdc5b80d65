import type { TargetedSubmitEvent, VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { access, hasKey, storeKey } from "./api/client.js";
import { Problem } from "./controls.js";

/** A button, and the dialog that it opens. The dialog also opens by itself when the server asks for a key. */
export function KeyDialog(): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const [refused, setRefused] = useState(false);
  useEffect(() => {
    const ask = (): void => {
      setRefused(true);
      if (!dialog.current?.open) dialog.current?.showModal();
    };
    access.addEventListener("refused", ask);
    return () => access.removeEventListener("refused", ask);
  }, []);

  function submit(event: TargetedSubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    storeKey((new FormData(event.currentTarget).get("key") as string).trim());
    location.reload();
  }

  return (
    <>
      <button onClick={() => dialog.current?.showModal()}>Key…</button>
      <dialog ref={dialog} aria-labelledby="key-title">
        <form onSubmit={submit}>
          <h2 id="key-title">{refused ? "This server needs a key" : "Use a key"}</h2>
          <Problem
            message={refused && hasKey() ? "The server did not accept the key. It may have expired." : undefined}
          />
          <p>
            The server's operator makes one with <code>taktwerk key create</code>. It is kept until you close this tab.
          </p>
          <label>
            API key or token
            <input name="key" type="password" autocomplete="off" pattern="[ -~]*" />
          </label>
          <div class="row">
            <button class="primary">Use this key</button>
            <button type="button" onClick={() => dialog.current?.close()}>
              Close
            </button>
          </div>
        </form>
      </dialog>
    </>
  );
}
