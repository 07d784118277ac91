import { drawAuto } from "./auto.js";
import { refreshExperiments } from "./experiments.js";
import { request } from "./page.js";
import { drawSignal } from "./signal.js";
import { drawStatus, showOffline } from "./status.js";

// The next request waits for the last answer, and a hidden page asks nothing, so the daemon stops measuring for it.
async function repeat(milliseconds, refresh) {
  try {
    if (!document.hidden) {
      await refresh();
    }
  } catch (error) {
    showOffline();
    console.error(error);
  }
  setTimeout(repeat, milliseconds, milliseconds, refresh);
}

repeat(333, async () => {
  const [status, live] = await Promise.all([request("api/status"), request("api/live")]);
  drawStatus(status, live);
  drawAuto(status);
  drawSignal(live, status);
});
repeat(500, refreshExperiments);
