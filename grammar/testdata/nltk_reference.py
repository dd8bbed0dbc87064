"""Reads grammars with NLTK, for nltk_test.go: a list of cases in, a list of answers out, both JSON."""

import json
import sys

import nltk


def spell(symbol):
    return "'" + symbol if isinstance(symbol, str) else "<" + symbol.symbol()


def answer(case):
    reader = nltk.PCFG if case["Weighted"] else nltk.CFG
    grammar = reader.fromstring(case["Text"])
    words = {s for p in grammar.productions() for s in p.rhs() if isinstance(s, str)}

    def count(sentence):
        if not words.issuperset(sentence.split()):
            return 0
        return sum(1 for _ in nltk.BottomUpChartParser(grammar).parse(sentence.split()))

    return {
        "Start": grammar.start().symbol(),
        "Productions": [" ".join(map(spell, (p.lhs(), *p.rhs()))) for p in grammar.productions()],
        "Counts": [count(sentence) for sentence in case["Sentences"] or []],
    }


json.dump([answer(case) for case in json.load(sys.stdin)], sys.stdout)
