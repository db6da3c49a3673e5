# The life of one call: its threads and Ctrl-C.
# Threads are started and joined inside the call, so a later fork finds none.

cdef extern from "Python.h":
    int PyErr_CheckSignals()
    void* PyErr_Occurred()

cdef enum:
    WORK_BETWEEN_CHECKS = 1 << 24  # in steps of a few nanoseconds
    YIELDS_BEFORE_NAPPING = 4000
    CLOSED = 0  # values of job.round, beside the number of an open round
    DISMISSED = -1


cdef bint handler_raised() noexcept with gil:
    return PyErr_CheckSignals() != 0


cdef inline bint stopped_after(Worker* worker, Size work) noexcept nogil:
    """Account for `work`, run Python's signal handlers when due, and say whether to stop."""
    worker.work += work
    if worker.work >= WORK_BETWEEN_CHECKS:
        worker.work = 0
        if worker == worker.job.workers and not stopped(worker) and handler_raised():
            stop(worker, INTERRUPTED)
    return stopped(worker)


cdef void run_tasks(Worker* worker) noexcept nogil:
    cdef Job* job = worker.job
    cdef Size task = counter_add(&job.next_task, 1)
    worker.is_in_task = True
    while task < job.task_count and not stopped(worker):
        job.task(worker, job.context, task)
        task = counter_add(&job.next_task, 1)
    worker.is_in_task = False


cdef inline void wait(Worker* worker, Size* waits) noexcept nogil:
    """Give way to other threads, and count that in `waits`. After many times it naps."""
    waits[0] += 1
    if waits[0] < YIELDS_BEFORE_NAPPING:
        thread_yield()
    else:
        thread_nap()
        stopped_after(worker, WORK_BETWEEN_CHECKS // 64)


cdef void help_until_dismissed(void* argument) noexcept nogil:
    """Join any round that is open. One that closes first is missed, and nobody waits."""
    cdef Worker* worker = <Worker*>argument
    cdef Job* job = worker.job
    cdef long seen, helped = CLOSED
    cdef Size waits = 0
    while True:
        seen = counter_get(&job.round)
        if seen == DISMISSED:
            return
        if seen == CLOSED or seen == helped:
            wait(worker, &waits)
            continue
        counter_add(&job.busy, 1)
        if counter_get(&job.round) == seen:  # now the caller cannot move on without us
            run_tasks(worker)
        counter_add(&job.busy, -1)
        helped, waits = seen, 0


cdef void hire(Worker* caller, Size workers, Size rows, Size objectives) noexcept nogil:
    """Grow the team to `workers`, as far as that pays and the system will start threads."""
    cdef Job* job = caller.job
    cdef Worker* helper
    cdef Size useful = min(rows // TILE, rows * objectives // job.thresholds.values_per_worker)
    if caller.is_in_task:
        return
    while job.hired < min(workers, useful, MAX_WORKERS):
        helper = job.workers + job.hired
        memset(helper, 0, sizeof(Worker))
        # Smaller, because glibc returns to the system what passes twice the largest block.
        helper.job, helper.chunk_bytes = job, caller.chunk_bytes // 2
        helper.cut = &job.cut
        take(helper, 1, 1)  # or its first chunk would be freed and faulted in for every task
        helper.thread.body = help_until_dismissed
        helper.thread.argument = helper
        if stopped(caller) or not thread_start(&helper.thread):
            release(helper, Scratch(NULL, NULL))
            break
        job.hired += 1
    job.worker_count = job.hired if useful > 1 else 1


cdef inline Size team_size(const Worker* worker) noexcept nogil:
    """Return how many workers would run the tasks that this one shares."""
    return 1 if worker.is_in_task else worker.job.worker_count


cdef void share(Worker* caller, Task task, void* context, Size count) noexcept nogil:
    """Run tasks 0 to count - 1 on the whole team, and wait for them. A task runs its own alone."""
    cdef Job* job = caller.job
    cdef Size i, waits = 0
    if team_size(caller) == 1 or count == 1:
        for i in range(count):
            if not stopped(caller):
                task(caller, context, i)
        return
    job.task, job.context, job.task_count = task, context, count
    counter_set(&job.next_task, 0)
    job.rounds += 1
    counter_set(&job.round, job.rounds)
    run_tasks(caller)
    counter_set(&job.round, CLOSED)
    while counter_get(&job.busy):
        wait(caller, &waits)


cdef void start_job(Job* job, Worker* workers, Size rows, Size objectives) noexcept:
    """Set up a job whose only worker is the calling thread, with scratch to suit that shape."""
    memset(job, 0, sizeof(Job))
    memset(workers, 0, sizeof(Worker))
    job.thresholds = current_thresholds()
    workers.chunk_bytes = min(rows, TILE) * 1024 + rows * (8 * objectives + 128) + 65536
    job.workers = workers
    job.hired = job.worker_count = 1
    workers.job = job
    workers.cut = &job.cut


cdef Status finish_job(Job* job) noexcept:
    """Join the threads, free all scratch, and say what stopped the job, if anything."""
    cdef Size i
    counter_set(&job.round, DISMISSED)
    for i in range(job.hired - 1, -1, -1):
        if i > 0:
            thread_join(&job.workers[i].thread)
        release(job.workers + i, Scratch(NULL, NULL))
    return <Status>counter_get(&job.status)
