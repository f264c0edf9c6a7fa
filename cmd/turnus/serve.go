package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"runtime"
	"time"

	"github.com/spf13/cobra"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/settings"
	"github.com/turnus-planner/turnus/internal/workbench"
	"github.com/turnus-planner/turnus/model"
	"golang.org/x/term"
)

const defaultAddress, tokenVariable, shortestToken = "127.0.0.1:8470", "TURNUS_TOKEN", 12

func newServe() *cobra.Command {
	var o workbench.Options
	var address string
	var noBrowser bool
	command := &cobra.Command{
		Use:   "serve [FOLDER]",
		Short: "Open the workbench in a browser",
		Long: `Serve a web page that takes you from a feed to a decision: set up depots and chargers on a map, solve,
edit the blocks, and compare scenarios. It works on the files in one folder, by default the current
one, so the other commands can repeat whatever is done there. /api/openapi.json describes its API.

Only this machine can reach it, unless you give another --addr. Every request then needs a token.`,
		Example: "  turnus serve\n  turnus serve my-town --addr 0.0.0.0:8470",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			o.Folder, o.Token = append(args, ".")[0], cmp.Or(o.Token, os.Getenv(tokenVariable))
			if o.MaxUploadMB < 1 || o.MaxUploadMB > 1<<20 || o.Token != "" && len(o.Token) < shortestToken {
				return settings.Refuse("--max-upload is out of range, or the token is too short",
					fmt.Sprintf("give 1 MB or more, and a token of at least %d characters", shortestToken))
			}
			return serve(command.Context(), command.OutOrStdout(), address, o, !noBrowser)
		},
	}
	flags := command.Flags()
	flags.StringVar(&address, "addr", defaultAddress, "where to listen, as `HOST:PORT`; port 0 takes a free one")
	flags.StringVar(&o.Token, "token", "",
		"the `SECRET` that requests need, or $"+tokenVariable+" (default: random, if needed)")
	flags.StringArrayVar(&o.Hosts, "host", nil, "a further `NAME` by which it may be addressed, such as a proxy's")
	flags.IntVar(&o.MaxUploadMB, "max-upload", workbench.DefaultMaxUploadMB, "the largest upload, in `MB`")
	flags.StringVar(&o.Tiles, "tiles", "", "the `URL` of background tiles, with {z}, {x} and {y} (default: none)")
	flags.StringVar(&o.TilesCredit, "tiles-credit", "", "the `TEXT` that their maker asks to be shown")
	flags.BoolVar(&noBrowser, "no-browser", false, "only print the address")
	return command
}

func serve(ctx context.Context, out io.Writer, address string, o workbench.Options, browse bool) error {
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return model.Refuse(model.Notice{Code: codes.CannotServe, Message: err.Error(),
			Remedy: "give another --addr, such as 127.0.0.1:0 for any free port"})
	}
	defer listener.Close()
	link := admit(address, listener.Addr().(*net.TCPAddr), &o)
	bench, err := workbench.New(o)
	if err != nil {
		return err
	}
	server := &http.Server{Handler: bench, ReadHeaderTimeout: 20 * time.Second, IdleTimeout: 2 * time.Minute}
	fmt.Fprintf(out, "The workbench is at %s\nIts project is the folder %s. Ctrl-C stops it.\n", link, o.Folder)
	if file, ok := out.(*os.File); ok && browse && term.IsTerminal(int(file.Fd())) && o.Token == "" {
		openBrowser(link) // not with a token, which other users could read in the command line
	}
	ended := make(chan error, 1)
	go func() { ended <- server.Serve(listener) }()
	select {
	case err = <-ended:
	case <-ctx.Done():
		patience, cancel := context.WithTimeout(context.WithoutCancel(ctx), 3*time.Second)
		defer cancel()
		if server.Shutdown(patience) != nil {
			err = server.Close()
		}
	}
	return errors.Join(err, bench.Close())
}

// admit sees to it that a server which other machines can reach has a token. It gives the address to open.
func admit(address string, bound *net.TCPAddr, o *workbench.Options) string {
	host, _, _ := net.SplitHostPort(address)
	if !bound.IP.IsLoopback() || o.Hosts != nil {
		o.Token = cmp.Or(o.Token, rand.Text())
	}
	if bound.IP.IsUnspecified() {
		host, _ = os.Hostname()
		host = cmp.Or(host, "localhost")
	}
	o.Hosts = append(o.Hosts, host)
	link := url.URL{Scheme: "http", Host: net.JoinHostPort(host, fmt.Sprint(bound.Port)), Path: "/"}
	if o.Token != "" {
		link.RawQuery = url.Values{"token": {o.Token}}.Encode()
	}
	return link.String()
}

// openBrowser may fail unnoticed, since the address has been printed.
func openBrowser(link string) {
	opener := map[string][]string{"darwin": {"open"},
		"windows": {"rundll32", "url.dll,FileProtocolHandler"}}[runtime.GOOS]
	if opener == nil && os.Getenv("DISPLAY")+os.Getenv("WAYLAND_DISPLAY") != "" {
		opener = []string{"xdg-open"}
	}
	if opener != nil {
		go exec.Command(opener[0], append(opener[1:], link)...).Run()
	}
}
