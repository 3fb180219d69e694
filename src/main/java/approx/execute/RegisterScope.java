package approx.execute;

import approx.logic.Var;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** The registers of the variables in scope. Each binder gets fresh ones, so two copies of a formula never clash. */
final class RegisterScope {
    final ExecutionState state;
    private final Map<Var, Register> registers;

    RegisterScope(ExecutionState state) {
        this(state, new HashMap<>());
    }

    private RegisterScope(ExecutionState state, Map<Var, Register> registers) {
        this.state = state;
        this.registers = registers;
    }

    RegisterScope with(Collection<Var> variables) {
        Map<Var, Register> inner = new HashMap<>(registers);
        variables.forEach(variable -> inner.put(variable, new Register(variable, state)));
        return new RegisterScope(state, inner);
    }

    Set<Var> variables() {
        return registers.keySet();
    }

    Register get(Var variable) {
        Register register = registers.get(variable);
        if (register == null) {
            throw new IllegalStateException("Not in scope: " + variable);
        }
        return register;
    }

    Register[] get(Collection<Var> variables) {
        return variables.stream().map(this::get).toArray(Register[]::new);
    }
}
