# The compiled half of mnds.Archive, so that `add` needs no Python frame. The Python half
# reads whatever is not a plain row of numbers, and works out the layout.
#
# Evicted items are let go only after the lock, since their finalisers may use the archive.

cdef str NO_ROOM = "not enough memory to enlarge the archive: free some, or use a larger epsilon"
cdef tuple LONE_MASKS = (np.array([False]).copy, np.array([True]).copy)  # quicker than np.zeros

cdef enum:
    NOT_TAKEN = 2  # the point is left to the Python half


cdef class Archive:
    cdef Store store
    cdef Counter lock
    cdef list payloads  # the items, by slot
    cdef object layout  # None until the first point. The store points into it.
    cdef tuple names  # the layout's, or None
    cdef object tuple_in_order  # the latest type of tuple that needed no reordering

    def __cinit__(self):
        self.payloads = []

    def __dealloc__(self):
        clear_store(&self.store)

    def __len__(self):
        acquire(&self.lock, "the archive")
        cdef Size held = self.store.held
        counter_set(&self.lock, 0)
        return held

    def _add(self, point, item=None, *, violation=None):
        if violation is not None and not self._is_feasible(violation):
            return False
        return self.add_point(point, item)

    def dominates(self, point):
        """dominates($self, point)
--

Whether a point in the archive dominates this one. An equal point does not."""
        acquire(&self.lock, "the archive")
        try:
            if self.take_plain(point):
                return offered_is_dominated(&self.store)
        finally:
            counter_set(&self.lock, 0)
        return self._dominates_slowly(point)

    def _layout(self):
        acquire(&self.lock, "the archive")
        layout = self.layout
        counter_set(&self.lock, 0)
        return layout

    def _name_objectives(self, list names):
        """Name objectives that have no names, and return the names that they then have."""
        acquire(&self.lock, "the archive")
        try:
            if self.layout.names is None:
                self.adopt(self.layout._replace(names=names))
            return self.layout.names
        finally:
            counter_set(&self.lock, 0)

    def _contents(self, bint with_points, bint with_items):
        """The layout, the points and the items, all of one moment; None for what is not wanted."""
        cdef Store* store = &self.store
        points = items = None
        acquire(&self.lock, "the archive")
        try:
            if with_points:
                points = empty((store.held, store.objectives), float64)
                copy_held_values(<double*>address_of(points), store)
            if with_items:
                items = self.held_items()
            return self.layout, points, items
        finally:
            counter_set(&self.lock, 0)

    def _offer_lone_row(self, table, items):
        """The mask of a table that is one plain row with at most a listed item, or else None."""
        if type(table) is not list and type(table) is not tuple and type(table) is not ndarray:
            return None
        try:
            if len(table) != 1:
                return None
        except TypeError:  # an array of no dimensions
            return None
        item = None
        if items is not None:
            if type(items) is not list and type(items) is not tuple:
                if type(items) is not ndarray or items.ndim == 0:
                    return None
            if len(items) != 1:
                return None
            item = items[0]
        row = table[0]
        if type(table) is ndarray and type(row) is not ndarray:
            return None
        cdef int admitted = self.add_if_plain(row, item)
        if admitted == NOT_TAKEN:
            return None
        return LONE_MASKS[admitted]()

    def _merge(self, layout, front, list items, bint were_stored):
        """Offer the rows of one front. A mask of those that went in; None for a stale layout.

        Stored points all go in, though the release that stored them may have had other boxes.
        """
        cdef Population rows = population_of(front)
        cdef list released = None
        mask = zeros(rows.rows, boolean)
        cdef uint8_t* admitted = <uint8_t*>address_of(mask)
        cdef Worker worker
        cdef Job job
        acquire(&self.lock, "the archive")
        try:
            if self.layout is None:
                self.adopt(layout)
            if layout is not self.layout or rows.objectives != self.store.objectives:
                return None
            if not reserve_slots(&self.store, rows.rows):
                raise MemoryError(NO_ROOM)
            start_job(&job, &worker, rows.rows, rows.objectives)
            with nogil:
                offer_rows(&worker, &self.store, &rows, admitted, were_stored)
            finish(&job)
            items = [items[i] for i in range(len(items)) if admitted[i]]
            if not were_stored:
                items = [owned(item) for item in items]
            released = self.settle(None, items)
        except BaseException:
            roll_back(&self.store)
            raise
        finally:
            if self.store.held == 0:
                clear_store(&self.store)
                self.layout = None
            counter_set(&self.lock, 0)
            del released
        return mask

    cdef add_point(self, point, item):
        cdef int admitted = self.add_if_plain(point, item)
        if admitted == NOT_TAKEN:
            return self._add_slowly(point, item)
        return admitted == 1

    cdef int add_if_plain(self, point, item) except -1:
        """1 if it went in, 0 if not, or NOT_TAKEN."""
        cdef list released = None
        acquire(&self.lock, "the archive")
        try:
            if not self.take_plain(point):
                return NOT_TAKEN
            if not offer(&self.store):
                return 0
            try:
                item = owned(item)
            except BaseException:
                roll_back(&self.store)
                raise
            released = self.settle(item, None)
            return 1
        finally:
            counter_set(&self.lock, 0)
            del released

    cdef int adopt(self, layout) except -1:
        cdef bytes maximize = layout.maximize
        self.store.objectives, self.store.maximize = len(maximize), maximize
        self.store.epsilon = NULL if layout.epsilon is None else <double*>address_of(layout.epsilon)
        self.store.keep_duplicates = layout.keep_duplicates
        self.layout = layout
        self.names = None if layout.names is None else tuple(layout.names)
        self.tuple_in_order = None
        return 0

    cdef bint take_plain(self, point) except -1:
        """Put it on offer, unless it needs the Python half to convert it or to explain."""
        cdef Store* store = &self.store
        if store.objectives == 0:
            return False
        if not reserve_slots(store, 1):
            raise MemoryError(NO_ROOM)
        if type(point) is not list and type(point) is not tuple and type(point) is not ndarray:
            point = self.in_own_order(point)
        if read_row(offered_values(store), point, store.objectives) == NOT_PLAIN:
            return False
        return make_offered_keys(store) == RUNNING

    cdef in_own_order(self, point):
        """The values of a named tuple or a dict in the order of the names, or else None."""
        if type(point) is self.tuple_in_order:
            return point
        if isinstance(point, tuple):
            keys = getattr(point, "_fields", None)
            if self.names is None or keys is None or keys == self.names:
                self.tuple_in_order = type(point)
                return point
            point = dict(zip(keys, point))
        if type(point) is not dict or self.names is None or len(point) != len(self.names):
            return None
        if len(set(self.names)) < len(self.names):
            return None
        return [point.get(name) for name in self.names]

    cdef list held_items(self):
        return [self.payloads[slot] for slot in range(self.store.slots) if self.store.filled[slot]]

    cdef list settle(self, item, list items):
        """Commit with one item or a list, or roll back and raise. Returns evicted items."""
        cdef Store* store = &self.store
        cdef list released = None
        cdef Size i
        try:
            for i in range(store.victim_count):
                evicted = list_item(self.payloads, store.victims[i])
                if evicted is not None:
                    released = released or []
                    released.append(evicted)
            if items is None:
                self.payloads.append(item)
            else:
                self.payloads += items
        except MemoryError:
            roll_back(store)
            raise
        if released:
            for i in range(store.victim_count):
                self.payloads[store.victims[i]] = None
        commit(store)
        if needs_packing(store):
            try:
                self.payloads = self.held_items()
                pack_slots(store)
            except MemoryError:
                pass  # the change stands, and the next one packs
        tidy(store)
        return released


cdef call_add(archive, PyObject** arguments, Size count, PyObject* names):
    """Under the stable ABI of 3.11, Cython's own methods pack their arguments in a tuple."""
    cdef tuple keywords = () if names == NULL else <tuple>names
    if count == 1 and names == NULL:
        return (<Archive>archive).add_point(<object>arguments[0], None)
    if (count == 2 and names == NULL) or (count == 1 and keywords == ("item",)):
        return (<Archive>archive).add_point(<object>arguments[0], <object>arguments[1])
    given = [<object>arguments[i] for i in range(count + len(keywords))]
    return archive._add(*given[:count], **dict(zip(keywords, given[count:])))


cdef PyMethodDef add_definition = PyMethodDef(
    b"add", <PyCFunction><void*>call_add, METH_FASTCALL | METH_KEYWORDS,
    b"add($self, point, item=None, *, violation=None)\n--\n\n"
    b"Offer one point, and evict what it dominates. Returns True if it went in.\n\n"
    b"`violation` is a number or a list of them. If one is above 0, or True, the point stays out.",
)
archive_add = PyDescr_NewMethod(<PyTypeObject*>Archive, &add_definition)
