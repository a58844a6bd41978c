// Added to each page by `c5cert serve` alone: loads the page anew when it changes, and shows errors over it.
(async () => {
  const version = document.currentScript.dataset.version;
  const place = `c5cert-place ${location.pathname}`;
  const saved = sessionStorage.getItem(place);
  sessionStorage.removeItem(place);
  if (saved !== null) addEventListener("load", () => scrollTo({ top: Number(saved), behavior: "instant" }));
  for (const link of document.querySelectorAll('a[href="paper.pdf"]')) link.href = "/.preview/pdf";

  const notice = document.createElement("pre");
  notice.id = "c5cert-errors";
  notice.setAttribute("role", "alert");
  notice.style.cssText = `position:fixed;inset:0 0 auto;z-index:1000;margin:0;padding:1em;max-height:50vh;overflow:auto;
    white-space:pre-wrap;font:14px/1.5 monospace;color:#fff;background:#8b1a1a;border-radius:0`;
  const show = (lines) => {
    notice.textContent = lines.join("\n");
    if (lines.length) document.body.append(notice);
    else notice.remove();
  };

  for (let serial = ""; ; ) {
    try {
      const news = await (await fetch(`/.preview/news${location.pathname}?${serial}`)).json();
      if (news.version !== version) {
        sessionStorage.setItem(place, scrollY);
        return location.reload();
      }
      serial = news.serial;
      show(news.errors);
    } catch {
      serial = "";
      await new Promise((resume) => setTimeout(resume, 1000));
      show(["The preview has stopped. Run `c5cert serve` again."]);
    }
  }
})();
