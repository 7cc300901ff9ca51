"""Predict, then reveal: a question at a time. The answers are kept in the draft, so a reload loses none."""

import json
from dataclasses import dataclass

import streamlit as st

from dashboard.screens.learn import scenes
from dashboard.screens.learn.case import Case
from dashboard.screens.learn.questions import Guess, Question, chosen, questions
from dashboard.screens.learn.views import projector as slides
from dashboard.screens.learn.views.projector import Bookmark, Projector
from dashboard.session import workspace
from dashboard.session.drafts.record import digest
from dashboard.style import literal
from solver.readable import number, quoted

Guesses = dict[str, Guess | None]  # by kind, of the questions that are revealed


def _kept(subject: str) -> Guesses:
    """A draft is untrusted."""
    try:
        guesses = json.loads(workspace.current().settings.answers)[subject]
        return {kind: guess for kind, guess in guesses.items() if _is_guess(guess)}
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return {}


def _is_guess(guess: object) -> bool:
    if isinstance(guess, list):
        return all(isinstance(one, str) for one in guess)
    return guess is None or isinstance(guess, str | float)


@dataclass
class Quiz(Bookmark):
    subject: str = ""  # what the answers are to
    round: int = 0  # rises to empty the box
    unread: str = ""  # what was typed, if that is no number

    def key(self, kind: str) -> str:
        return f"learn_guess_{self.round}_{kind}"

    def reveal(self, kind: str, question: Question) -> None:
        guess, kept = workspace.widget_value(self.key(kind)) or None, _kept(self.subject)
        if not question.choices:
            typed = (guess or "").strip()
            if (guess := question.read(typed)) is None and typed:
                self.unread = typed
                return
        workspace.current().note(answers=json.dumps({self.subject: {kind: guess} | kept}))

    def start_again(self) -> None:
        self.at, self.round = 0, self.round + 1
        workspace.current().note(answers="")


def show(projector: Projector, case: Case, in_order: bool = False) -> None:
    """`in_order` holds back each question until the one before is revealed, since its picture may show that answer."""
    quiz, asked = (
        workspace.remembered("learn_quiz", Quiz),
        questions(case, chosen(workspace.current().settings.questions)),
    )
    subject = digest(case.network, case.beta, case.rule)
    guesses = {kind: guess for kind, guess in _kept(subject).items() if kind in asked}
    if not quiz.subject:  # after a reload
        quiz.at = max((i for i, kind in enumerate(asked) if kind in guesses), default=0)
    if quiz.subject != subject:  # the answers have changed, but the class stays at its question
        quiz.subject, quiz.round = subject, quiz.round + 1
    if in_order:
        quiz.at = min([quiz.at, *(i for i, kind in enumerate(asked) if kind not in guesses)])
    kind = list(asked)[quiz.within(len(asked))]
    question, revealed = asked[kind], kind in guesses
    slide = question.revealed if revealed else question.asked
    quiz.heading(slide.title, "Question", len(asked), held=in_order and not revealed)
    height = projector.picture_height([question.asked, question.revealed], rows=4) - slides.ROW // 3
    slides.show(projector, slide, height)
    if revealed:
        _verdict(quiz, kind, asked, guesses)
    else:
        _ask(quiz, kind, question)
    if kind != "value":
        _show_limits(projector, case)


def _ask(quiz: Quiz, kind: str, question: Question) -> None:
    with st.form("learn_answer", border=False), st.container(horizontal=True, vertical_alignment="center"):
        label, key = "Your prediction", quiz.key(kind)
        st.markdown(label, width="content")
        if question.judge:
            st.multiselect(label, question.choices, key=key, label_visibility="collapsed", width=560, select_all=False)
        elif question.choices:
            st.selectbox(label, question.choices, None, key=key, label_visibility="collapsed", width=340)
        else:  # Streamlit's box for numbers drops the comma of 2,4
            st.text_input(label, key=key, label_visibility="collapsed", width=130, autocomplete="off")
        st.form_submit_button("Reveal", on_click=quiz.reveal, args=(kind, question), type="primary")
    if quiz.unread:
        st.warning(literal.markdown(f"{quoted(quiz.unread)} is not a number. Write it like 7.5 or 7,5."))
        quiz.unread = ""


def _verdict(quiz: Quiz, kind: str, asked: dict[str, Question], guesses: Guesses) -> None:
    marks = {one: asked[one].is_right(guess) for one, guess in guesses.items() if guess is not None}
    words = []
    if (guess := guesses[kind]) is not None:
        said = ", ".join(guess) if isinstance(guess, list) else guess if isinstance(guess, str) else number(guess)
        mark = ":green[:material/check_circle: **Right.**]" if marks[kind] else ":red[:material/cancel: **No.**]"
        words.append(f"{mark} You predicted: {literal.markdown(said)}.")
    if marks and len(guesses) == len(asked):
        words.append(f"In all, {sum(marks.values())} of {len(asked)} right.")
    elif marks:
        words.append(f"So far {sum(marks.values())} of {len(marks)} right.")
    with st.container(horizontal=True, vertical_alignment="center"):
        if words:
            st.container(key="learn_reading").markdown(" ".join(words))
        st.button("Start again", on_click=quiz.start_again, icon=":material/restart_alt:")


def _show_limits(projector: Projector, case: Case) -> None:
    """A narrow drawing leaves figures out, so there the table is open."""
    table = scenes.limits_table(case)
    with st.expander("Every figure", projector.narrow, type="compact"), st.container(key="learn_limits"):
        slides.plain_table(table)
        st.caption(literal.markdown(table.note))
