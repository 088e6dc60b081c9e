package rating

import "math"

// factor replaces the lower half of a positive definite matrix by its Cholesky factor.
func factor(m [][]float64) {
	for i, row := range m {
		for j := range i + 1 {
			for k, value := range m[j][:j] {
				row[j] -= row[k] * value
			}
			if j < i {
				row[j] /= m[j][j]
			}
		}
		row[i] = math.Sqrt(row[i])
	}
}

// solve multiplies x by the inverse of a matrix that has been through factor.
func solve(m [][]float64, x []float64) {
	for i, row := range m {
		for k, value := range row[:i] {
			x[i] -= value * x[k]
		}
		x[i] /= row[i]
	}
	for i := len(m) - 1; i >= 0; i-- {
		x[i] /= m[i][i]
		for k, value := range m[i][:i] {
			x[k] -= value * x[i]
		}
	}
}

// invert gives the inverse of a matrix that has been through factor.
func invert(m [][]float64) [][]float64 {
	inverse := square(len(m))
	for i, row := range inverse {
		row[i] = 1
		solve(m, row)
	}
	return inverse
}

func square(size int) [][]float64 {
	rows := make([][]float64, size)
	for i := range rows {
		rows[i] = make([]float64, size)
	}
	return rows
}
