package io.puck.stan.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Parses a whole program, or a piece of the library. */
public final class Parser {
  private static final int DIGEST_BYTES = 8;

  private final Cursor in;
  private final StmtParser statements;

  private Parser(List<Lexeme> lexemes) {
    this.in = new Cursor(lexemes);
    this.statements = new StmtParser(in);
  }

  public static ProgramText program(SourceFile file, SourceFile.Includes includes) {
    List<Lexeme> lexemes = Lexer.read(file, includes);
    return new Parser(lexemes).program(digest(lexemes));
  }

  public static Expr expression(SourceFile file) {
    Cursor in = new Cursor(Lexer.read(file, SourceFile.Includes.NONE));
    Expr expression = new ExprParser(in).expression();
    in.expect("");
    return expression;
  }

  /** Statements in braces. */
  public static Stmt group(SourceFile file) {
    return new Parser(Lexer.read(file, SourceFile.Includes.NONE)).statements.group();
  }

  private ProgramText program(String digest) {
    List<ProgramText.Definition> functions = new ArrayList<>();
    if (in.accept("functions")) {
      in.expect("{");
      while (!in.accept("}")) {
        functions.add(function());
      }
    }
    Map<Block, List<Stmt>> blocks = new EnumMap<>(Block.class);
    for (Block block : Block.values()) {
      blocks.put(block, opens(block) ? statements.group().statements() : List.of());
    }
    if (in.peek().kind() != Lexeme.Kind.END) {
      throw in.place()
          .error(
              "expected a block or the end of the file, but found " + in.peek().describe() + ".",
              "Each block comes at most once, in this order: functions, data, transformed data,"
                  + " parameters, transformed parameters, model, generated quantities.");
    }
    return new ProgramText(functions, blocks, in.warnings(), digest);
  }

  private boolean opens(Block block) {
    List<String> words = List.of(block.toString().split(" "));
    boolean found = IntStream.range(0, words.size()).allMatch(i -> in.peek(i).is(words.get(i)));
    if (found) {
      words.forEach(in::expect);
    }
    return found;
  }

  private ProgramText.Definition function() {
    Type result = in.accept("void") ? Type.VOID : statements.declarations().unsized();
    Lexeme name = in.name();
    in.expect("(");
    List<ProgramText.Argument> arguments =
        in.accept(")") ? List.of() : in.listUntil(")", this::argument);
    if (arguments.stream().mapToInt(argument -> argument.type().leaves().size()).sum()
        > Limits.ARGUMENTS) {
      throw name.place().error("a function takes at most " + Limits.ARGUMENTS + " arguments.");
    }
    Stmt body = in.accept(";") ? null : statements.statement();
    return new ProgramText.Definition(name.place(), result, name.text(), arguments, body);
  }

  private ProgramText.Argument argument() {
    boolean dataOnly = in.accept("data");
    Type type = statements.declarations().unsized();
    Lexeme name = in.name();
    return new ProgramText.Argument(name.place(), name.text(), type, dataOnly);
  }

  private static String digest(List<Lexeme> lexemes) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      lexemes.forEach(lexeme -> digest.update((lexeme.text() + "\n").getBytes(UTF_8)));
      return HexFormat.of().formatHex(digest.digest(), 0, DIGEST_BYTES);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JVM has SHA-256", e);
    }
  }
}
