"""A bar chart of ratios to a peer, as SVG."""

from dataclasses import dataclass
from html import escape

LABELS, BARS, ROW, TOP = 190, 380, 22, 34


@dataclass(frozen=True)
class Bar:
    label: str
    ratio: float


def svg(title: str, bars: list[Bar]) -> str:
    """A dashed line marks the peer. The colours read on a light page and on a dark one."""
    scale = BARS / max(1, *(bar.ratio for bar in bars))
    height, peer = TOP + ROW * len(bars) + 8, LABELS + scale
    style = 'font-family="sans-serif" font-size="13" fill="#777"'
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{LABELS + BARS + 50}" height="{height}" {style}>',
        f'<text x="4" y="18" font-weight="bold">{escape(title)}</text>',
        f'<path d="M{peer:.0f} {TOP - 6}V{height}" stroke="#999" stroke-dasharray="4"/>',
    ]
    for index, bar in enumerate(bars):
        top, width = TOP + ROW * index, bar.ratio * scale
        parts += [
            f'<text x="{LABELS - 8}" y="{top + 13}" text-anchor="end">{escape(bar.label)}</text>',
            f'<rect x="{LABELS}" y="{top}" width="{width:.0f}" height="16" fill="#4a89c8"/>',
            f'<text x="{LABELS + width + 6:.0f}" y="{top + 13}">{bar.ratio:.2f}</text>',
        ]
    return "\n".join([*parts, "</svg>\n"])
