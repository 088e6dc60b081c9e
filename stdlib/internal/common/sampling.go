package common

import (
	"math"
	"sort"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

const perWeight = "about 2 per weight"

var samplingFuncs = []*scripting.Func{
	{
		Name: "normalize", Params: kit.Params("weights Counter|number[]"), Returns: "any",
		Doc: "A copy of the Counter or list, scaled to sum to 1 unless it sums to 0.", Price: 8, PriceNote: "up to 9 per weight",
		Body: normalize,
	},
	{
		Name: "sample", Params: kit.Params("weights Counter|number[], [values any[]]"), Returns: "any",
		Doc: "Draws one of the values by its weight, or one of a Counter's keys.", Price: kit.HandlePrice, PriceNote: perWeight,
		Body: sample,
	},
	{
		Name: "sampleFromCounter", Params: kit.Params("weights Counter"), Returns: "any",
		Doc: "Draws a key by its weight.", Price: kit.HandlePrice, PriceNote: perWeight,
		Body: sample,
	},
	{
		Name: "nSample", Params: kit.Params("weights number[], values any[], n integer"), Returns: "any[]",
		Doc: "Draws n values by their weights, with replacement.", Price: kit.HandlePrice, PriceNote: perWeight + ", and 3 per draw",
		Body: func(c *scripting.Call) scripting.Value {
			n := c.Int(2)
			if n < 0 {
				c.Reject(2, "0 or more")
			}
			values, weights := weightedArgs(c, 0)
			c.Charge(3 * n)
			return scripting.List(draw(c, values, weights, n))
		},
	},
	{
		Name: "chooseFromDistribution", Params: kit.Params("distribution Counter|any[]"), Returns: "any",
		Doc: "Draws from a Counter, or from a list of pairs of weight and value.", Price: kit.HandlePrice, PriceNote: "up to 4 per weight",
		Body: chooseFromDistribution,
	},
	{
		Name: "getProbability", Params: kit.Params("value any, weights number[], values any[]"), Returns: "number",
		Doc: "The total weight of the values that equal `value`.", Price: kit.HandlePrice, PriceNote: perWeight,
		Body: func(c *scripting.Call) scripting.Value {
			values, weights := weightedArgs(c, 1)
			c.Charge(len(values) * (len(c.Arg(0).Text()) / 256))
			total := 0.0
			for i, value := range values {
				if value.Key() == c.Arg(0).Key() {
					total += weights[i]
				}
			}
			return scripting.Number(total)
		},
	},
	{
		Name: "flipCoin", Params: kit.Params("chance number"), Returns: "boolean", Price: kit.LookUpPrice,
		Doc:  "True with the given chance, from 0 to 1.",
		Body: func(c *scripting.Call) scripting.Value { return scripting.Bool(c.Number(0) > c.Random().Float64()) },
	},
}

func numbersArg(c *scripting.Call, i int) []float64 {
	items := c.List(i)
	numbers := make([]float64, len(items))
	for index, item := range items {
		if item.Kind() != scripting.NumberKind {
			c.Fail("the weights must be numbers, but one is %s", item)
		}
		numbers[index] = item.Number()
	}
	return numbers
}

// weightedArgs reads argument i as a Counter, or as weights followed by their values.
func weightedArgs(c *scripting.Call, i int) ([]scripting.Value, []float64) {
	if !c.Has(i + 1) {
		return kit.AsCounter(c, c.Arg(i)).Entries()
	}
	weights, values := numbersArg(c, i), c.List(i+1)
	if len(weights) != len(values) {
		c.Fail("there are %d weights for %d values", len(weights), len(values))
	}
	return values, weights
}

func draw(c *scripting.Call, values []scripting.Value, weights []float64, n int) []scripting.Value {
	c.Charge(len(weights) / 4)
	sums, total := make([]float64, len(weights)), 0.0
	for i, weight := range weights {
		if weight < 0 {
			c.Fail("a weight cannot be negative, but one is %v", weight)
		}
		total += weight
		sums[i] = total
	}
	if !(total > 0) || math.IsInf(total, 0) {
		c.Fail("the weights must sum to a number above 0, but sum to %v", total)
	}
	drawn := make([]scripting.Value, n)
	for i := range drawn {
		point := c.Random().Float64() * total
		drawn[i] = values[sort.Search(len(sums)-1, func(j int) bool { return sums[j] > point })]
	}
	return drawn
}

func sample(c *scripting.Call) scripting.Value {
	values, weights := weightedArgs(c, 0)
	return draw(c, values, weights, 1)[0]
}

func chooseFromDistribution(c *scripting.Call) scripting.Value {
	if c.Arg(0).Kind() != scripting.TableKind || c.Len(c.Arg(0)) == 0 {
		return sample(c)
	}
	values := c.List(0)
	c.Charge(3 * len(values))
	weights := make([]float64, len(values))
	for i, pair := range values {
		if pair.Kind() != scripting.TableKind || c.Item(pair, 0).Kind() != scripting.NumberKind {
			c.Reject(0, "a Counter, or a list of pairs of weight and value")
		}
		weights[i], values[i] = c.Item(pair, 0).Number(), c.Item(pair, 1)
	}
	return draw(c, values, weights, 1)[0]
}

func normalize(c *scripting.Call) scripting.Value {
	if counter, ok := c.Arg(0).Ref().(*kit.Counter); ok {
		counter = counter.Clone(c)
		counter.Normalize(c)
		return scripting.Handle(counter)
	}
	weights, total := numbersArg(c, 0), 0.0
	for _, weight := range weights {
		total += weight
	}
	if total == 0 {
		total = 1
	}
	return kit.ListOf(weights, func(weight float64) scripting.Value { return scripting.Number(weight / total) })
}
