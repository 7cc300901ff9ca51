"""Predict, then reveal: a question at a time."""

from dataclasses import dataclass, field

import streamlit as st

from dashboard.screens.learn.case import Case
from dashboard.screens.learn.questions import Question, questions
from dashboard.screens.learn.views import projector as slides
from dashboard.screens.learn.views.projector import Bookmark, Projector
from dashboard.session import workspace
from dashboard.style import literal
from solver.readable import number


@dataclass
class Quiz(Bookmark):
    case: Case | None = None
    guesses: dict[int, float | str | None] = field(default_factory=dict)  # of the questions that are revealed
    round: int = 0  # rises to empty the box

    @property
    def guess_key(self) -> str:
        return f"learn_guess_{self.round}_{self.at}"

    def reveal(self) -> None:
        self.guesses[self.at] = workspace.widget_value(self.guess_key)

    def start_again(self) -> None:
        self.at, self.guesses, self.round = 0, {}, self.round + 1


def show(projector: Projector, case: Case, in_order: bool = False) -> None:
    """`in_order` holds back each question until the one before is revealed, since its picture may show that answer."""
    quiz, asked = workspace.remembered("learn_quiz", Quiz), questions(case)
    if quiz.case != case:  # the answers have changed, but the class stays at its question
        quiz.case, quiz.guesses, quiz.round = case, {}, quiz.round + 1
    quiz.at = min(quiz.at, len(quiz.guesses)) if in_order else quiz.at
    question = asked[quiz.within(len(asked))]
    revealed = quiz.at in quiz.guesses
    slide = question.revealed if revealed else question.asked
    quiz.heading(slide.title, "Question", len(asked), held=in_order and not revealed)
    height = projector.picture_height([question.asked, question.revealed], rows=3) - slides.ROW // 3
    slides.show(projector, slide, height)
    if revealed:
        _verdict(quiz, asked)
    else:
        _ask(quiz, question)


def _ask(quiz: Quiz, question: Question) -> None:
    with st.form("learn_answer", border=False), st.container(horizontal=True, vertical_alignment="center"):
        label = "Your prediction"
        st.markdown(label, width="content")
        if question.choices:
            st.selectbox(label, question.choices, None, key=quiz.guess_key, label_visibility="collapsed", width=340)
        else:
            st.number_input(label, value=None, format="%g", key=quiz.guess_key, label_visibility="collapsed", width=180)
        st.form_submit_button("Reveal", on_click=quiz.reveal, type="primary")


def _verdict(quiz: Quiz, asked: list[Question]) -> None:
    marks = {at: asked[at].is_right(guess) for at, guess in quiz.guesses.items() if guess is not None}
    with st.container(horizontal=True, vertical_alignment="center"):
        if (guess := quiz.guesses[quiz.at]) is not None:
            said = literal.markdown(guess if isinstance(guess, str) else number(guess))
            mark = ":green[:material/check_circle: **Right.**]" if marks[quiz.at] else ":red[:material/cancel: **No.**]"
            st.container(key="learn_reading").markdown(
                f"{mark} You predicted: {said}. So far {sum(marks.values())} of {len(marks)} right."
            )
        st.button("Start again", on_click=quiz.start_again, icon=":material/restart_alt:")
