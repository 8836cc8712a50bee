# Calls with sums as their arguments. `sum '+' sum` has a conflict, which precedence ends.
class Calls::Parser
  token NAME NUMBER
rule
  calls: calls call
       | /* empty */

  call: NAME '(' sum ')' ';' { puts "#{val[0]}: #{val[2]}" }

  sum: sum '+' sum { result = val[0] + val[2] }
     | '(' sum ')' { result = val[1] }
     | NUMBER
end

---- inner
  def next_token
    @tokens.shift
  end
