"""Reading text: decoding, spans, diagnostics, and the Lark grammars with their cached parser."""
