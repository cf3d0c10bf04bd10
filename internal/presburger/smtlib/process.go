package smtlib

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"time"
)

// process is a running solver.
type process struct {
	command *exec.Cmd
	input   io.WriteCloser
	output  *bufio.Reader
	kill    context.CancelFunc
}

func startProcess(path string, args []string) (*process, error) {
	life, kill := context.WithCancel(context.Background())
	p := &process{command: exec.CommandContext(life, path, args...), kill: kill}
	confine(p.command)
	if err := p.start(); err != nil {
		kill()
		return nil, err
	}
	return p, nil
}

func (p *process) start() (err error) {
	if p.input, err = p.command.StdinPipe(); err != nil {
		return err
	}
	output, err := p.command.StdoutPipe()
	if err != nil {
		return err
	}
	p.output = bufio.NewReader(output)
	return p.command.Start()
}

// stop ends the process, and returns how it ended.
func (p *process) stop() string {
	p.kill()
	_ = p.command.Wait() // the state below says more than the error
	return p.command.ProcessState.String()
}

// ask sends commands, of which only the last has a reply, and returns the
// tokens of that reply. After an error the process has been stopped. A patience
// of 0 waits as long as ctx lasts.
func (p *process) ask(ctx context.Context, commands string, patience time.Duration) ([]string, error) {
	if patience > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, patience, fmt.Errorf("it gave no answer within %v", patience))
		defer cancel()
	}
	// Writing beside reading keeps a solver that talks back early from blocking both.
	written := make(chan struct{})
	go func() {
		defer close(written)
		_, _ = io.WriteString(p.input, commands) // a solver that has gone shows in the reply
	}()
	stopped := make(chan struct{})
	spare := context.AfterFunc(ctx, func() {
		p.stop()
		close(stopped)
	})
	reply, err := readReply(p.output)
	if err == nil && len(reply) > 2 && reply[1] == "error" {
		err = fmt.Errorf("it reported %s", reply[2])
	}
	if !spare() {
		<-stopped
		err = context.Cause(ctx)
	} else if err != nil {
		if ended := p.stop(); err == io.EOF {
			err = fmt.Errorf("it ended without answering (%s)", ended)
		}
	}
	<-written
	return reply, err
}

// readReply reads one S-expression as a flat list of parentheses, words and strings.
func readReply(r *bufio.Reader) (tokens []string, err error) {
	for depth := 0; depth > 0 || len(tokens) == 0; {
		token, err := readToken(r)
		if err != nil {
			return nil, err
		}
		switch token {
		case "(":
			depth++
		case ")":
			depth--
		}
		tokens = append(tokens, token)
	}
	return tokens, nil
}

func readToken(r *bufio.Reader) (string, error) {
	const spaces = " \t\r\n"
	var word []byte
	for {
		c, err := r.ReadByte()
		switch {
		case err != nil:
			return "", err
		case strings.IndexByte(spaces+`()"`, c) < 0:
			word = append(word, c)
		case len(word) > 0:
			return string(word), r.UnreadByte()
		case c == '"':
			rest, err := r.ReadString('"')
			return `"` + rest, err
		case c == '(' || c == ')':
			return string(c), nil
		}
	}
}
