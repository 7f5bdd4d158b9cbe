// Tintype's upload button for forums: <script async src="https://your-host/forum.js"></script>
// Optional: data-format, data-label, data-class and data-editor. See docs/forums.md.
;(() => {
  const script = document.currentScript
  if (!(script instanceof HTMLScriptElement)) return
  const host = new URL(script.src).origin
  const {
    format = 'bbcode',
    label = 'Upload image',
    editor: selector = 'textarea, [contenteditable="true"]',
  } = script.dataset

  /** @type {Map<HTMLElement, HTMLButtonElement>} */
  const buttons = new Map()
  /** @type {Window | null} */
  let popup = null
  /** @type {{ editor: HTMLElement, range: Range | null } | undefined} */
  let target

  /**
   * @param {HTMLElement} editor
   * @returns {{ insert(text: string): void, focus(): void } | undefined}
   */
  const sceditorOf = (editor) => Reflect.get(editor, '_sceditor')

  /** @param {HTMLElement} editor */
  function isWritable(editor) {
    // SCEditor hides the forum's textarea, and has one of its own for its source mode.
    if (sceditorOf(editor)) return true
    return (
      editor.getClientRects().length > 0 &&
      !editor.matches('[readonly], [disabled], .sceditor-container *')
    )
  }

  function placeButtons() {
    for (const [editor, button] of buttons) {
      if (editor.isConnected && button.isConnected && isWritable(editor)) continue
      button.remove()
      buttons.delete(editor)
    }
    for (const editor of document.querySelectorAll(selector)) {
      if (!(editor instanceof HTMLElement) || buttons.has(editor) || !isWritable(editor)) continue
      const button = document.createElement('button')
      button.type = 'button'
      button.className = `tintype-button ${script?.dataset.class ?? ''}`
      button.textContent = label
      button.style.cssText = 'display:block;margin:.4em 0;cursor:pointer'
      button.addEventListener('click', () => openPopup(editor))
      buttons.set(editor, button)
      editor.after(button)
    }
  }

  /** @param {HTMLElement} editor */
  function openPopup(editor) {
    const selection = getSelection()
    const range =
      selection && editor.contains(selection.anchorNode)
        ? selection.getRangeAt(0).cloneRange()
        : null
    target = { editor, range }
    // An open popup may be in the middle of an upload.
    if (popup && !popup.closed) return popup.focus()
    const query = new URLSearchParams({ origin: location.origin, format })
    popup = window.open(`${host}/forum?${query}`, '_blank', 'popup,width=560,height=720')
  }

  /** What precedes the focused editor's cursor. */
  function textBefore() {
    const field = document.activeElement
    if (field instanceof HTMLTextAreaElement) return field.value.slice(0, field.selectionStart)
    const view = field instanceof HTMLIFrameElement ? field.contentWindow : window
    const selection = view?.getSelection()
    if (!selection?.rangeCount) return ''
    const range = selection.getRangeAt(0).cloneRange()
    selection.collapseToStart()
    selection.modify('extend', 'backward', 'character')
    const text = String(selection)
    selection.empty()
    selection.addRange(range)
    return text
  }

  const lead = () => (/.$/.test(textBefore()) ? '\n' : '')

  /** @param {string} text */
  function insert(text) {
    if (!target?.editor.isConnected) return false
    const { editor, range } = target
    const sceditor = sceditorOf(editor)
    if (sceditor) {
      sceditor.focus()
      sceditor.insert(lead() + text)
      return true
    }
    editor.focus()
    if (editor instanceof HTMLTextAreaElement) {
      editor.setRangeText(lead() + text, editor.selectionStart, editor.selectionEnd, 'end')
      editor.dispatchEvent(new Event('input', { bubbles: true }))
      return true
    }
    if (range) {
      getSelection()?.empty()
      getSelection()?.addRange(range)
    }
    target.range = null
    return document.execCommand('insertText', false, lead() + text)
  }

  window.addEventListener('message', ({ origin, source, data }) => {
    if (origin !== host || !popup || source !== popup || data?.type !== 'tintype:insert') return
    let ok = false
    try {
      // Some editors read what they are given as HTML, so nothing that could be a tag is passed on.
      ok = typeof data.text === 'string' && !/[<>"]/.test(data.text) && insert(`${data.text}\n`)
    } finally {
      popup.postMessage({ type: 'tintype:inserted', ok }, host)
    }
  })

  // Editors come and go: a quick reply is unfolded, a composer is opened.
  let isDue = false
  function placeSoon() {
    if (isDue) return
    isDue = true
    setTimeout(() => {
      isDue = false
      placeButtons()
    }, 100)
  }
  new MutationObserver(placeSoon).observe(document, { childList: true, subtree: true })
  document.addEventListener('focusin', placeSoon)
  document.addEventListener('click', placeSoon)
  placeButtons()
})()
