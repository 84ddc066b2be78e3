package io.dicut.app.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(description = "Print a script that completes commands and flags in bash and zsh.")
final class CompletionCommand extends Subcommand {
  CompletionCommand(Console console) {
    super(console);
  }

  @Override
  public void run() {
    print(AutoComplete.bash("dicut", Commands.build(console, "")));
  }
}
