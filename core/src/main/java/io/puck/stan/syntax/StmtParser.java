package io.puck.stan.syntax;

import io.puck.model.density.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Parses statements. */
final class StmtParser {
  private static final List<String> ASSIGNMENTS =
      List.of("=", "+=", "-=", "*=", "/=", ".*=", "./=");

  private final Cursor in;
  private final ExprParser expressions;
  private final DeclarationParser declarations;

  StmtParser(Cursor in) {
    this.in = in;
    this.expressions = new ExprParser(in);
    this.declarations = new DeclarationParser(in, expressions);
  }

  DeclarationParser declarations() {
    return declarations;
  }

  /** Declarations and statements in braces. */
  Stmt.Group group() {
    Place place = in.place();
    in.expect("{");
    List<Stmt> statements = new ArrayList<>();
    while (!in.accept("}")) {
      if (in.peek().kind() == Lexeme.Kind.END) {
        throw place.error("this brace is never closed.");
      }
      if (declarations.atDeclaration()) {
        statements.addAll(declarations.declarations());
      } else if (!in.accept(";")) {
        statements.add(statement());
      }
    }
    return new Stmt.Group(place, statements);
  }

  Stmt statement() {
    return in.nested(this::compound);
  }

  private Stmt compound() {
    Place place = in.place();
    if (in.at("{") && !opensVariate()) {
      return group();
    }
    if (in.accept("if")) {
      Expr test = test();
      Stmt yes = statement();
      return new Stmt.If(place, test, yes, in.accept("else") ? statement() : empty(place));
    }
    if (in.accept("while")) {
      return new Stmt.While(place, test(), statement());
    }
    if (in.accept("for")) {
      return loop();
    }
    if (in.accept("profile")) {
      in.expect("(");
      if (in.peek().kind() != Lexeme.Kind.STRING) {
        throw in.unexpected("the profile's name in quotes");
      }
      String name = in.next().text();
      in.expect(")");
      return new Stmt.Profile(place, name, group());
    }
    if (declarations.atDeclaration()) {
      throw place.error("a declaration cannot stand alone here.", "Put it in braces.");
    }
    Stmt simple = in.at(";") ? empty(place) : simple(place);
    in.expect(";");
    return simple;
  }

  /** Whether a brace opens an array on the left of a {@code ~}, and not a block. */
  private boolean opensVariate() {
    int depth = 0;
    for (int ahead = 0;
        !in.peek(ahead).is(";") && in.peek(ahead).kind() != Lexeme.Kind.END;
        ahead++) {
      depth += in.peek(ahead).is("{") ? 1 : in.peek(ahead).is("}") ? -1 : 0;
      if (depth == 0) {
        return in.peek(ahead + 1).is("~");
      }
    }
    return false;
  }

  private Stmt loop() {
    in.expect("(");
    Lexeme name = in.name();
    in.expect("in");
    Expr from = expressions.expression();
    Expr to = in.accept(":") ? expressions.expression() : null;
    in.expect(")");
    return new Stmt.For(name.place(), name.text(), from, to, statement());
  }

  private Stmt simple(Place place) {
    if (in.at("break") || in.at("continue")) {
      return new Stmt.Leave(place, in.next().is("break"));
    }
    if (in.accept("return")) {
      return new Stmt.Return(place, in.at(";") ? null : expressions.expression());
    }
    if (in.at("print") || in.at("reject") || in.at("fatal_error")) {
      String verb = in.next().text();
      in.expect("(");
      return new Stmt.Say(place, verb, in.listUntil(")", this::printable));
    }
    if (in.at("target") && !in.peek(1).is("(")) {
      in.next();
      in.expect("+=");
      return new Stmt.Increment(place, expressions.expression());
    }
    Expr left = expressions.expression();
    if (in.accept("~")) {
      return tilde(place, left);
    }
    if (ASSIGNMENTS.stream().anyMatch(in::at)) {
      String operator = in.next().text().replace("=", "");
      return new Stmt.Assign(place, left, operator, expressions.expression());
    }
    if (left instanceof Expr.Call call && !call.isOperator()) {
      return new Stmt.Invoke(place, call);
    }
    if (left instanceof Expr.Call call && call.name().equals("<")) {
      throw call.place().error("a comparison is not a statement.", "Assign with =, not with <-.");
    }
    if (left instanceof Expr.Name name && in.peek().kind() == Lexeme.Kind.WORD) {
      List<String> types = Arrays.stream(TypeName.values()).map(TypeName::toString).toList();
      throw place.error(
          "'" + name.name() + "' is not a type.", Spelling.suggest(name.name(), types));
    }
    throw in.unexpected("'=' or '~'");
  }

  private Stmt tilde(Place place, Expr variate) {
    Expr.Call distribution = expressions.call(in.name());
    if (!in.accept("T")) {
      return new Stmt.Tilde(place, variate, distribution, null, null);
    }
    in.expect("[");
    Expr lower = in.at(",") ? null : expressions.expression();
    in.expect(",");
    Expr upper = in.at("]") ? null : expressions.expression();
    in.expect("]");
    return new Stmt.Tilde(place, variate, distribution, lower, upper);
  }

  private Expr printable() {
    return in.peek().kind() == Lexeme.Kind.STRING
        ? new Expr.Text(in.place(), in.next().text())
        : expressions.expression();
  }

  private Expr test() {
    in.expect("(");
    Expr test = expressions.expression();
    if (in.at("=")) {
      throw in.place().error("a test cannot assign.", "Compare with ==.");
    }
    in.expect(")");
    return test;
  }

  private static Stmt empty(Place place) {
    return new Stmt.Group(place, List.of());
  }
}
