"""Times Lark's Earley parser or NLTK's left-corner chart parser on a job in JSON.

Usage: general.py lark|nltk JOB. Neither parser is asked to build trees.
"""
import json
import sys
import time


def lark_parser(job):
    import lark

    def name(symbol):
        return f"n{symbol}" if symbol >= 0 else json.dumps(job["terminals"][~symbol])

    bodies = {}
    for head, *body in job["rules"]:
        bodies.setdefault(head, []).append(" ".join(map(name, body)))
    text = "".join(f"{name(head)}: {' | '.join(choices)}\n" for head, choices in bodies.items())
    parser = lark.Lark(text + '%ignore " "\n', start=name(job["start"]), parser="earley", lexer="basic", ambiguity="forest")

    def accepts(text):
        try:
            parser.parse(text)
        except lark.UnexpectedInput:
            return False
        return True

    return accepts


def nltk_parser(job):
    import nltk

    def name(symbol):
        return nltk.Nonterminal(f"n{symbol}") if symbol >= 0 else job["terminals"][~symbol]

    start = name(job["start"])
    rules = [nltk.Production(name(head), [name(s) for s in body]) for head, *body in job["rules"]]
    parser = nltk.parse.LeftCornerChartParser(nltk.CFG(start, rules))

    def accepts(text):
        tokens = text.split() if job["words"] else list(text)
        try:
            chart = parser.chart_parse(tokens)
        except ValueError:  # an unknown word
            return False
        return any(True for _ in chart.select(start=0, end=len(tokens), lhs=start, is_complete=True))

    return accepts


def main():
    with open(sys.argv[2], encoding="utf-8") as file:
        job = json.load(file)
    accepts = {"lark": lark_parser, "nltk": nltk_parser}[sys.argv[1]](job)
    seconds = []
    while not seconds or len(seconds) < 15 and sum(seconds) < job["allowance"]:
        start = time.perf_counter()
        accepted = [accepts(text) for text in job["inputs"]]
        seconds.append(time.perf_counter() - start)
    print(json.dumps({"seconds": seconds, "accepted": accepted}))


main()
