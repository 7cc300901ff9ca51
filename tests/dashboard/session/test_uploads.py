"""What the Upload screen remembers of the user's answers."""

from dataclasses import replace

from dashboard.session.uploads import Upload
from dashboard.session.workspace import Work, Workspace
from solver.formats.reading import File

ROADS = File("roads.csv", b"from,to,capacity,Lanes\nTown,Fairgrounds,5,2\nFairgrounds,Camp,4,1\n")


def shelters(name):
    return File("shelters.csv", f"Shelter,Beds\n{name},9\n".encode())


def waiting(upload):
    return [doubt.question for doubt in upload.open_doubts(upload.reading())]


def answered(*files):
    """With the first answer to every question."""
    upload = Upload()
    upload.add(files)
    for doubt in upload.reading().doubts:
        upload.answer(doubt, doubt.answers[0])
    assert waiting(upload) == []
    return upload


def test_a_mended_file_keeps_the_settings_and_other_files_do_not(paper):
    upload, work, minutes = answered(ROADS, shelters("Fairground")), Workspace(Work(paper)), []
    for name in ("First", "Mended", "Other"):
        if name == "Other":
            upload.clear()
        upload.use(work, replace(paper, name=name))
        minutes.append(work.settings.minutes)
        work.adjust("minutes", 60)
    assert minutes == [None, 60, None]


def test_a_mended_file_keeps_the_answers_that_still_apply(paper):
    upload = answered(ROADS, shelters("Fairground"))
    upload.use(Workspace(Work(paper)), upload.reading().network)
    upload.add([shelters("Fairgrounds")])
    assert (waiting(upload), upload.options().same, upload.reading().network.arc_record(0)["capacity"]) == ([], (), 10)


def test_an_answer_is_not_carried_over_to_another_doubt():
    upload = answered(ROADS, shelters("Fairground"))
    upload.add([shelters("Fairgrund")])
    assert waiting(upload) == ['Is it the same place as "Fairgrounds"?']


def test_a_control_takes_the_place_of_an_answer():
    upload = answered(ROADS)
    upload.choose("storage", "7")
    upload.correct(upload.reading().tables[0].table.key, 3, "cost")
    network = upload.reading().network
    assert (upload.answers, network.nodes.record(1)["storage"], network.arc_record(0)["capacity"]) == ({}, 7, 5)
