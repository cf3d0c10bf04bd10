package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/antiframe/antiframe/internal/reduction"
)

func newGenerate() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "generate partition|colouring",
		Short: "Write one of the paper's hardness constructions as a query",
		Example: `  antiframe generate partition 29 41 35 30 38 27 | antiframe solve
  antiframe generate colouring --vertices 10 --leaves 4 --seed 7`,
		RunE: func(*cobra.Command, []string) error {
			return errors.New("generate needs a family: partition or colouring")
		},
	}
	cmd.AddCommand(newGeneratePartition(), newGenerateColouring())
	return cmd
}

func newGeneratePartition() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "partition [NUMBER...]",
		Short: "From 3-partition",
		Long: `Write a query that asks whether numbers can be put into groups of three with
the same sum, the bound. Each must lie strictly between a quarter and a half of
the bound. With no numbers, the instance is random.`,
		Example: `  antiframe generate partition 29 41 35 30 38 27
  antiframe generate partition --groups 6 --seed 3 --kind biabduce`,
	}
	groups := cmd.Flags().Int("groups", 4, "groups of three in a random instance")
	bound := cmd.Flags().Int64("bound", 100, "the sum of each group; given numbers imply it")
	return generating(cmd, []string{"sat", "biabduce", "entail"}, func(args []string, seed uint64) (reduction.Instance, error) {
		if len(args) == 0 {
			return reduction.RandomPartition(seed, *groups, *bound)
		}
		numbers := make([]int64, len(args))
		for i, arg := range args {
			var err error
			if numbers[i], err = strconv.ParseInt(arg, 10, 64); err != nil {
				return nil, fmt.Errorf("%q is not a number of at most 64 bits", arg)
			}
		}
		if !cmd.Flags().Changed("bound") {
			*bound = 0
		}
		return reduction.NewPartition(*bound, numbers)
	})
}

func newGenerateColouring() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "colouring [EDGE...]",
		Aliases: []string{"coloring"},
		Short:   "From two-round 3-colourability",
		Long: `Write a query that asks whether every 3-colouring of a graph's leaves extends
to the whole graph. An edge is two numbers, as in 0-1, and a leaf is a vertex
with one edge. With no edges, the graph is random.`,
		Example: `  antiframe generate colouring 0-3 1-3 2-4 3-4
  antiframe generate colouring --vertices 10 --leaves 4 --kind biabduce`,
	}
	vertices := cmd.Flags().Int("vertices", 8, "vertices of a random graph")
	leaves := cmd.Flags().Int("leaves", 3, "how many of them are leaves")
	return generating(cmd, []string{"entail", "biabduce"}, func(args []string, seed uint64) (reduction.Instance, error) {
		if len(args) == 0 {
			return reduction.RandomGraph(seed, *vertices, *leaves)
		}
		edges := make([]reduction.Edge, len(args))
		for i, arg := range args {
			from, to, _ := strings.Cut(arg, "-")
			var errs [2]error
			edges[i][0], errs[0] = strconv.Atoi(from)
			edges[i][1], errs[1] = strconv.Atoi(to)
			if errors.Join(errs[:]...) != nil {
				return nil, fmt.Errorf("%q is not an edge such as 0-1", arg)
			}
		}
		return reduction.NewGraph(edges)
	})
}

// generating completes the command for one family. The first of its kinds is the default.
func generating(cmd *cobra.Command, kinds []string, build func(args []string, seed uint64) (reduction.Instance, error)) *cobra.Command {
	kind := cmd.Flags().String("kind", kinds[0], "the kind of query: "+strings.Join(kinds, ", "))
	seed := cmd.Flags().Uint64("seed", 1, "which random instance")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		args = strings.Fields(strings.ReplaceAll(strings.Join(args, " "), ",", " "))
		problem, err := build(args, *seed)
		if err != nil {
			return err
		}
		name := cmd.Name() + "_" + *kind
		if len(args) == 0 {
			name += fmt.Sprint("_", *seed)
		}
		text, err := problem.Query(*kind, name)
		if err == nil {
			_, err = fmt.Fprint(cmd.OutOrStdout(), text)
		}
		return err
	}
	return cmd
}
