// Added to each page by `c5cert serve` alone: loads the page anew when it changes, and shows errors over it.
(() => {
  const version = document.currentScript.dataset.version;
  const place = `c5cert-place ${location.pathname}`;
  const saved = sessionStorage.getItem(place);
  sessionStorage.removeItem(place);
  // A page may be too short for the reader's place for a while. The place is kept until the reader moves.
  let reached = 0;
  addEventListener("load", () => {
    if (saved !== null) scrollTo({ top: Number(saved), behavior: "instant" });
    reached = scrollY;
  });
  const currentPlace = () => (saved !== null && (document.readyState !== "complete" || scrollY === reached) ? saved : scrollY);
  for (const link of document.querySelectorAll('a[href="paper.pdf"]')) link.href = "/.preview/pdf";

  const notice = document.createElement("details");
  const [summary, text] = ["summary", "div"].map((name) => notice.appendChild(document.createElement(name)));
  summary.style.cursor = "pointer";
  notice.id = "c5cert-errors";
  notice.setAttribute("role", "alert");
  notice.style.cssText = `position:fixed;inset:0 0 auto;z-index:1000;margin:0;padding:1em;max-height:50vh;overflow:auto;
    white-space:pre-wrap;font:14px/1.5 monospace;color:#fff;background:#8b1a1a;border-radius:0`;
  const show = (lines) => {
    // An error that the reader has folded away stays so until there is another.
    if (text.textContent !== lines.join("\n")) notice.open = true;
    summary.textContent = "This page is not up to date";
    text.textContent = lines.join("\n");
    if (lines.length) document.body.append(notice);
    else notice.remove();
  };

  let isLeaving = false;
  addEventListener("pagehide", () => {
    if (!isLeaving) history.scrollRestoration = "auto";
  });
  let looked = Promise.resolve();
  const look = async () => {
    const news = await (await fetch(`/.preview/news${location.pathname}`)).json();
    if (news.version === version) return show(news.errors);
    if (isLeaving) return;
    isLeaving = true;
    sessionStorage.setItem(place, currentPlace());
    history.scrollRestoration = "manual";
    location.reload();
  };
  const listen = () => {
    const socket = new WebSocket(`ws://${location.host}/.preview/changes`);
    socket.onmessage = () => (looked = looked.then(look).catch(() => {}));
    socket.onclose = () =>
      setTimeout(() => {
        show(["The preview has stopped. Run `c5cert serve` again."]);
        listen();
      }, 1000);
  };
  listen();
})();
