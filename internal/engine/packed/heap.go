package packed

// A heap has its least element first. Unlike container/heap, it boxes nothing.
type heap[T any] []T

func (h *heap[T]) push(x T, less func(a, b *T) bool) {
	*h = append(*h, x)
	s := *h
	for i := len(s) - 1; i > 0 && less(&s[i], &s[(i-1)/2]); i = (i - 1) / 2 {
		s[i], s[(i-1)/2] = s[(i-1)/2], s[i]
	}
}

func (h *heap[T]) pop(less func(a, b *T) bool) T {
	s := *h
	least, last := s[0], len(s)-1
	s[0], *h = s[last], s[:last]
	for i := 0; 2*i+1 < last; {
		child := 2*i + 1
		if child+1 < last && less(&s[child+1], &s[child]) {
			child++
		}
		if !less(&s[child], &s[i]) {
			break
		}
		s[i], s[child], i = s[child], s[i], child
	}
	return least
}
