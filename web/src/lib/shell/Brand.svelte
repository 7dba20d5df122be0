<a href="/" aria-label="Streamfiddle">
  <img src="/favicon.svg" alt="" width="22" height="22" />
  <span>Streamfiddle</span>
</a>

<style>
  a {
    display: flex;
    flex: none;
    align-items: center;
    gap: var(--space-2);
    margin-right: var(--space-1);
    padding: var(--space-1);
    border-radius: var(--radius);
    color: var(--text);
    font-size: 0.875rem;
    font-weight: 600;
    letter-spacing: -0.01em;
    text-decoration: none;
  }

  img {
    width: 1.375rem;
    height: 1.375rem;
  }

  @container workspace (width < 68rem) {
    span {
      display: none;
    }
  }
</style>
