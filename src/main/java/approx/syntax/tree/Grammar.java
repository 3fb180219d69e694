package approx.syntax.tree;

import java.util.List;
import org.antlr.v4.runtime.CharStream;
import org.antlr.v4.runtime.Lexer;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.TokenStream;
import org.neo4j.cypher.internal.parser.v25.Cypher25Lexer;
import org.neo4j.cypher.internal.parser.v25.Cypher25Parser;
import org.neo4j.cypher.internal.parser.v5.Cypher5Lexer;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser;

/** The server's grammar for one version of Cypher. */
enum Grammar {
    CYPHER_5,
    CYPHER_25;

    /** Neo4j 5.26 ships a draft of the grammar, without the new clauses, and does not run it. */
    static boolean serverHasCypher25() {
        return List.of(Cypher25Parser.ruleNames).contains("letClause");
    }

    Lexer lexer(CharStream text) {
        return this == CYPHER_5 ? new Cypher5Lexer(text) : new Cypher25Lexer(text);
    }

    Parser parser(TokenStream tokens) {
        return this == CYPHER_5 ? new Cypher5Parser(tokens) : new Cypher25Parser(tokens);
    }

    ParserRuleContext statements(Parser parser) {
        return this == CYPHER_5 ? ((Cypher5Parser) parser).statements() : ((Cypher25Parser) parser).statements();
    }
}
