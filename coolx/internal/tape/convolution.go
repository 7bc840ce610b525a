package tape

import (
	"slices"

	"github.com/gomlx/gomlx/backends"

	"github.com/coolx-project/cool/coolx/internal/matrix"
)

// ConvGeneral gathers the patch under each position of the kernel into a row, and multiplies.
func (f *function) ConvGeneral(input, kernel backends.Value, axes backends.ConvolveAxesConfig, strides []int, paddings [][2]int,
	inputDilations, kernelDilations []int, channelGroups, batchGroups int) (backends.Value, error) {
	// GoMLX's gradient passes empty lists, which its own backend reads as strides of 0.
	w := window{strides: orOnes(strides, axes), inputDilations: orOnes(inputDilations, axes), kernelDilations: orOnes(kernelDilations, axes)}
	w.paddings = make([][2]int, len(axes.InputSpatial))
	copy(w.paddings, paddings)
	answer := f.record(f.Function.ConvGeneral(input, kernel, axes, w.strides, w.paddings, w.inputDilations, w.kernelDilations, channelGroups, batchGroups))
	return answer(func(dims []int, x ...*value) *value {
		if channelGroups > 1 || batchGroups > 1 {
			return nil
		}
		w.input, w.kernel, w.output = pick(x[0].dims, axes.InputSpatial), pick(x[1].dims, axes.KernelSpatial), pick(dims, axes.OutputSpatial)
		images := permuted(x[0], slices.Concat([]int{axes.InputBatch}, axes.InputSpatial, []int{axes.InputChannels})...)
		kernels := permuted(x[1], slices.Concat(axes.KernelSpatial, []int{axes.KernelInputChannels, axes.KernelOutputChannels})...)
		order := slices.Concat([]int{axes.OutputBatch}, axes.OutputSpatial, []int{axes.OutputChannels})
		back := make([]int, len(order))
		for i, axis := range order {
			back[axis] = i
		}
		return permuted(convolve(f.kernels, w, images, kernels, pick(dims, order)), back...)
	}, input, kernel)
}

func orOnes(factors []int, axes backends.ConvolveAxesConfig) []int {
	if len(factors) == 0 {
		return slices.Repeat([]int{1}, len(axes.InputSpatial))
	}
	return factors
}

// A window describes a convolution along its spatial axes.
type window struct {
	input, kernel, output                    []int
	strides, inputDilations, kernelDilations []int
	paddings                                 [][2]int
}

// sources returns the position in the input that each tap reads at each position in the output, or −1 for padding.
func (w window) sources() []int {
	taps := sizeOf(w.kernel)
	sources := make([]int, sizeOf(w.output)*taps)
	for i := range sources {
		position, tap, stride := i/taps, i%taps, 1
		for axis, length := range slices.Backward(w.input) {
			at := position%w.output[axis]*w.strides[axis] + tap%w.kernel[axis]*w.kernelDilations[axis] - w.paddings[axis][0]
			if at < 0 || at%w.inputDilations[axis] != 0 || at/w.inputDilations[axis] >= length {
				sources[i] = -1
				break
			}
			sources[i] += at / w.inputDilations[axis] * stride
			position, tap, stride = position/w.output[axis], tap/w.kernel[axis], stride*length
		}
	}
	return sources
}

// convolve takes images of [batch, positions…, channels] and kernels of [taps…, channels, outputs].
func convolve(kernels *matrix.Kernels, w window, images, weights *value, dims []int) *value {
	sources, taps, positions := w.sources(), sizeOf(w.kernel), sizeOf(w.output)
	channels, outputs := images.dims[len(images.dims)-1], dims[len(dims)-1]
	rows, depth, imageSize := dims[0]*positions, taps*channels, sizeOf(images.dims[1:])
	const cached = 1 << 14
	block := max(4, cached/depth&^3)
	return accumulated(dims, func(out []float32, in [][]float32) {
		scratch := make([]float32, min(block, rows)*depth)
		for first := 0; first < rows; first += block {
			patches := matrix.View(scratch, min(block, rows-first), depth)
			clear(patches.Data)
			for i := range patches.Rows {
				image, position := (first+i)/positions, (first+i)%positions
				gather(patches.Row(i), in[0][image*imageSize:], sources[position*taps:][:taps], channels)
			}
			kernels.AddProduct(matrix.View(out[first*outputs:], patches.Rows, outputs), patches, matrix.View(in[1], depth, outputs))
		}
	}, images, weights)
}

func gather(patch, image []float32, sources []int, channels int) {
	for tap, source := range sources {
		switch {
		case source < 0:
		case channels == 1:
			patch[tap] = image[source]
		default:
			copy(patch[tap*channels:][:channels], image[source*channels:])
		}
	}
}
