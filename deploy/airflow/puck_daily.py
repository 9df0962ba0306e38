"""Fits each day's rows, warm-started from the last good run, and predicts if the fit converged.

Set the Airflow variables puck_jar and puck_root. Under the second it expects job.yaml, with the
model and its options, and the partitions train/day=DATE and score/day=DATE. It writes runs/DATE
and predictions/day=DATE there.
"""

from datetime import UTC, datetime, timedelta

from airflow.sdk import Variable, dag, task
from airflow.sdk.exceptions import AirflowFailException

from puck_operators import Headline, PuckFitOperator, PuckOperator, read_headline, storage

JAR = "{{ var.value.puck_jar }}"
ROOT = "{{ var.value.puck_root }}"
RUN = ROOT + "/runs/{{ ds }}"


@task
def last_good_run(ds: str | None = None) -> str:
    """The latest converged run before this day, or an empty string."""
    runs = f"{Variable.get('puck_root')}/runs"
    days = [each.name for each in storage(runs).iterdir()] if storage(runs).exists() else []
    for day in sorted((day for day in days if day < str(ds)), reverse=True):
        run = f"{runs}/{day}"
        if (storage(run) / "_SUCCESS").exists() and read_headline(run)["status"] == "converged":
            return run
    return ""


@task
def gate(headline: Headline) -> None:
    """spark-submit's exit codes all look alike to Airflow, so the verdict has a task of its own."""
    if headline["status"] != "converged":
        warnings = " ".join(headline["warnings"])
        raise AirflowFailException(f"{headline['run']} did not converge. {warnings}")


@dag(
    schedule="@daily",
    start_date=datetime(2026, 1, 1, tzinfo=UTC),
    catchup=False,
    max_active_runs=1,
    default_args={"retries": 3, "retry_delay": timedelta(minutes=1)},
)
def puck_daily() -> None:
    fit = PuckFitOperator(
        task_id="fit",
        jar=JAR,
        arguments=["--config", ROOT + "/job.yaml", "--data", ROOT + "/train/day={{ ds }}"],
        out=RUN,
        warm_start="{{ ti.xcom_pull(task_ids='last_good_run') or '' }}",
    )
    predict = PuckOperator(
        task_id="predict",
        jar=JAR,
        arguments=[
            *("predict", RUN, "--data", ROOT + "/score/day={{ ds }}"),
            *("--out", ROOT + "/predictions/day={{ ds }}", "--overwrite"),
        ],
    )
    last_good_run() >> fit
    gate(fit.output) >> predict  # type: ignore[arg-type]


puck_daily()
